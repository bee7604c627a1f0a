"""The same entry point as the `qtsp` command."""

from qtsp_gui.entry import main

if __name__ == "__main__":
    main()
