"""The desk: a second face on the commands, in a browser. It holds no rule, and all its state is in the user's files."""
