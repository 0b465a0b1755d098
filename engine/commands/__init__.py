"""One module for each subcommand of `rhomix`, with `run(arguments) -> exit status`."""
