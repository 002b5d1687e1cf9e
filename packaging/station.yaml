# A station file: copy it to /etc/lcdrig/line1.yaml. Each key is the option of `lcdrig station` with that name.
suite: uc1603/production
fixtures: [uc1603-8080]   # one for each site: your own, with the addresses of their instruments
store: /var/lib/lcdrig/line1.db
station: line1
web: 8080                 # the lot and the operator are entered on the page
max_retests: 2
# before: {command: [./route-check, '{serial}', '{stage}'], deadline: 5 s}
# after: [./print-label, '{serial}', '{verdict}']
