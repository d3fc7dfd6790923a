links: {default: 20ms}
effects:
  late:
    static: [d]
    args: [x]
    cases:
      - {when: never(x) || time(x) > d, value: true, at: 0}
      - {value: false, at: 0}
