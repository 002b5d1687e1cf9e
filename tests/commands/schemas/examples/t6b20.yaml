# A form that no shipped suite uses.
fixture: t6b20
tests:
  - {name: forms, steps: [{expect_display: {name: blank}}]}
