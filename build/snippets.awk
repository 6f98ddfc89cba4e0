# Reads source files and then one Markdown page, and prints the page with its examples taken from the sources. See snippets.sh.

function fail(message) {
  print FILENAME "(" FNR "): " message > "/dev/stderr"
  failed = 1
}

FILENAME != page {
  if ($2 == "begin-snippet:") {
    name = $3
    if (name in snippets) fail("snippet '" name "' is defined twice")
    snippets[name] = ""
    indent = match($0, /[^ ]/)
  } else if ($2 == "end-snippet") {
    name = ""
  } else if (name != "") {
    snippets[name] = snippets[name] substr($0, indent) "\n"
  }
  next
}

replacing && !/^```/ { next }

{
  print
  replacing = 0
  if (/^```/ && wanted != "") {
    if (!(wanted in snippets)) fail("no source file has 'begin-snippet: " wanted "'")
    printf "%s", snippets[wanted]
    replacing = 1
  } else if (/^ *```(csharp|cs|c#|C#) *$/) {
    fail("this C# example is not compiled: put <!-- snippet: NAME --> on the line above it")
  }
  wanted = /^<!-- snippet: [^ ]+ -->$/ ? $3 : ""
}

END { exit failed }
