"""The parts of hunt.py: problems with a known truth, their disguises, and the judge of answers."""
