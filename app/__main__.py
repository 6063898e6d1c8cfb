from tankscreen.cli import main

main()
