"""Other people's optimisers, voting rules and problems.

Only `loading` reads code from a file or a package, and only the command line calls it with a path.
A name from a link, a form or a store is looked up among what is already loaded.
"""
