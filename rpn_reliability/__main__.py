from rpn_reliability.cli import main

main()
