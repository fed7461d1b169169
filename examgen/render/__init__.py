"""Papers, keys and feedback, in three steps: `compose` a document, `write` it in a language, `compile` it.

`batch` takes a few students through the three steps, and `printing` a whole class.
"""
