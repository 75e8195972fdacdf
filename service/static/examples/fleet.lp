\ Problem name: fleet
\ Vehicles come in whole numbers.

Maximize
  load: 5 vans + 8 trucks

Subject To
  budget:  20 vans + 45 trucks <= 250
  drivers: vans + trucks <= 8

General
  vans trucks

End
