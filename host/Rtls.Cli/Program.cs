using Rtls.Cli;

return await App.RunAsync(args, new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected));
