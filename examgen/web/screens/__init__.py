"""One module for each screen of the desk. Its template has the same name, in templates/desk."""
