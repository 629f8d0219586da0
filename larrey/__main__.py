from larrey.cli import main

main()
