"""Crashes at Enter. Textual prints the traceback, and the program exits with 0."""

from textual.app import App


class Planted(App):
    def key_enter(self):
        raise ValueError("planted")


Planted().run()
