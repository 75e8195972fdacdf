\ Problem name: workshop
\ How many desks and shelves earn the most?

Maximize
  profit: 50 desks + 30 shelves

Subject To
  timber:   4 desks + 2 shelves <= 200
  labour:   2 desks + 2 shelves <= 120
  showroom: shelves <= 45

End
