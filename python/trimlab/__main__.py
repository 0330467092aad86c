"""`python -m trimlab` is the command `trimlab`."""

from _trimlab_command import main

main()
