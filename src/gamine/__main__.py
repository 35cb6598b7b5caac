from gamine.cli import main

main(prog_name="gamine")
