\ Problem name: overbooked
\ More is promised than can be made.

Maximize
  profit: 50 desks + 30 shelves

Subject To
  timber: 4 desks + 2 shelves <= 200
  labour: 2 desks + 2 shelves <= 120
  orders: desks + 2 shelves >= 150

End
