"""What builds the manual: the list of public names, the generated references, and the site's hooks."""
