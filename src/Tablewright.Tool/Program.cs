using System.Text;
using Tablewright.Tool;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return await Commands.RunAsync(args, Console.Out, Console.Error);
