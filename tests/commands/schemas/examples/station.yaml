suite: uc1603/production
fixtures: [uc1603-8080, uc1603-s8]
store: line.db
number: 'SN####'
before: {command: [route-check, '{serial}'], deadline: 5 s}
after: [print-label, '{serial}', '{verdict}']
