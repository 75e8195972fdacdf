\ Problem name: feed mix
\ The cheapest 100 kg of feed that nourishes.

Minimize
  cost: 0.3 maize + 0.9 soy + 0.25 oats
    + 0.1 chalk + 1.4 fish

Subject To
  weight: maize + soy + oats + chalk
    + fish = 100
  protein: 0.09 maize + 0.45 soy
    + 0.11 oats + 0.6 fish >= 21
  fibre: 0.02 maize + 0.06 soy
    + 0.11 oats <= 5
  calcium: 0.38 chalk + 0.05 fish >= 1

Bounds
  fish <= 8

End
