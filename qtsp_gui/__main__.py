from qtsp_gui.entry import main

main()
