\ Problem name: furniture
Maximize
 profit: 10 tables + 15 chairs
Subject To
 wood: 2 tables + chairs <= 1600
 labour: tables + 3 chairs <= 1200
End
