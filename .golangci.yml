version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, gocyclo, intrange, nilerr, revive, unconvert, unparam, usetesting]
  settings:
    gocyclo:
      min-complexity: 25
    errcheck:
      # The commands write to buffers, whose one checked Flush or Close reports a failure.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
  exclusions:
    generated: strict
formatters:
  enable: [gofmt]
run:
  allow-parallel-runners: true
