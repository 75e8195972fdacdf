\ Problem name: feed mix
\ The cheapest 100 kg of feed that nourishes.

Minimize
  cost: 0.3 maize + 0.88 soy + 0.25 oats
    + 0.6 lime + 1.4 fish

Subject To
  weight: maize + soy + oats + lime
    + fish = 100
  protein: 0.1 maize + 0.5 soy
    + 0.1 oats + 0.6 fish >= 22
  fibre: 0.02 maize + 0.06 soy
    + 0.12 oats <= 5
  calcium: 0.4 lime + 0.05 fish >= 1

Bounds
  fish <= 8

End
