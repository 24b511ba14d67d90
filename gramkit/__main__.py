from gramkit.cli import main

main()
