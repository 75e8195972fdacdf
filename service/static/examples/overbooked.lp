\ Problem name: overbooked
\ More is promised than can be made.

Maximize
  profit: 50 desks + 30 shelves

Subject To
  timber: 4 desks + 2 shelves <= 200
  labour: 3 desks + 3 shelves <= 180
  orders: 2 desks + 3 shelves >= 240

End
