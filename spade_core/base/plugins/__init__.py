"""Other people's optimisers, voting rules and problems.

Code comes only from an installed package, or from a file that was named on the command line.
A name from a link, a form or a store is looked up among what is already loaded.
"""
