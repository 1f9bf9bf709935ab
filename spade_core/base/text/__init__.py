"""Writing for people: tables, digits and the wording of counts and lists."""
