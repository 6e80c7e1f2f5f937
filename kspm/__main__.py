from kspm.cli import main

raise SystemExit(main())
