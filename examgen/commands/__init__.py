"""One module for each thing that a user asks examgen to do."""
