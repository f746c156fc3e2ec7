version: "0.1.0"
description: "Balances a reaction-wheel unicycle: tilt estimation, RLS and a Q-learning LQR"
license: MIT
