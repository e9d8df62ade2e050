from and_pipeline.cli import main

main()
