packages:
  - packages/*
  - bench
  - examples
allowBuilds:
  esbuild: false
  msgpackr-extract: false
confirmModulesPurge: false
