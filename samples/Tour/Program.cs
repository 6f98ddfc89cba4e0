await Tour.Guide.RunAsync(Console.Out);
