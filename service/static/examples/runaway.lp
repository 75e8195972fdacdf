\ Problem name: runaway
\ Nothing here limits production.

Maximize
  profit: 50 desks + 30 shelves

Subject To
  balance: desks - shelves <= 20
  variety: shelves - 2 desks <= 30

End
