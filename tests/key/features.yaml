# Every kind of formula that a key must print and a workbook must compute. The numbers mean nothing.
format: 1
title: Features
inputs:
  g: 9.81 m/s^2
tables:
  k:
    text: Influence factor
    data: |
      depth \ aspect | 1    | 2    | 4
      0              | 1    | 1    | 1
      0.5            | 0.7  | 0.8  | 0.82
      1              | 0.34 | 0.48 | 0.54
  steel:
    lookup: exact
    data: |
      grade | R (MPa) | E (GPa)
      CB240 | 210     | 200
      CB300 | 260     | 205
functions:
  swing(x; y): sqrt(x^2 + y^2) / (1 + x*y) + atan2(x; y) + ln(1 + x^2 + y^2) / (2 + x + y) + (x - y)^2 / (3 + x^2 + y^2)
selections:
  mesh:
    written: 'Ø{d}s{s}'
    parts:
      d: 6; 8; 10 mm
      s: 100 to 200 by 20 mm
    value: pi * d^2 / 4 * (1 m) / s
questions:
  - id: 1
    text: 'Find $\sigma_z$ if $b = 2 m$; it costs $5 and $10.'
    inputs:
      b: 2 m
      l: 300 cm
      z: 1.3 m
      grade: {word: CB300}
      T_1: 20 degC
      T_2: 85 degC
      alpha: 1.2e-5 1/K
      f_c: 30 MPa
      w: 24%
      n: 3
      F: -12.5 kN
      phi: 28 deg
    steps:
      - {name: k_0, formula: k(z/b; l/b), decimals: 3, points: 1/6}
      - {name: R_s, formula: steel.R(grade), unit: MPa, points: 5/6}
      - {name: N, formula: k(0.5; l/b) * steel.R(grade) * 3 cm^2 - F, unit: kN, decimals: 1, points: 1}
      - {name: dT, formula: T_2 - T_1, unit: K}
      - {name: T_m, formula: (T_1 + T_2) / 2, unit: degF, decimals: 1}
      - {name: dL, formula: alpha * (T_2 - T_1) * l, unit: mm, decimals: 2}
      - {name: E_c, formula: 4700 * sqrt(f_c), empirical: true, unit: MPa}
      - {name: C_c, formula: 'if(w > 20, 0.009 * (w - 10), 0.1)', empirical: true}
      - {name: third, formula: 1 / n, decimals: 2}
      - {name: half, formula: third * 1.5, decimals: 0}
      - {name: nothing, formula: third * n - 1}
      - {name: longer, formula: max(b; l), unit: m}
      - {name: h, formula: ceil(z / n; 5 cm), unit: cm}
      - {name: square, formula: -F^2 / (1 kN), unit: kN}
      - {name: s, formula: 2 * swing(z/b; l/b), also: [2 * swing(l/b; z/b)]}
      - {name: arc, formula: b * phi, unit: m}
      - {name: tilt, formula: atan(z / b) + phi, unit: deg, decimals: 1}
      - {name: mixed, formula: 'root(-n; 3) + log(n) + log(n; 2) + round(z/b; 1) + mod(7; n) + factorial(n) + floor(l/b)'}
      - {name: x, solve: x^3 + b^2 * x = l^3, between: [0 m, 10 m], unit: m, decimals: 3}
      - {name: beta, solve: sin(beta) = z / b, between: [0 deg, 90 deg], unit: deg, decimals: 2}
      - {name: close, verdict: third > 0.333 and (b < l or grade = "CB240"), points: 1}
      - {name: size, cases: [{when: z < 1 m, answer: shallow}, {when: z < 2 m, answer: middling}, {answer: deep}]}
      - {name: factor, formula: 'if(close and size = "middling", 1.2, 1) * g', unit: m/s^2}
      - {name: A_ch, choose: mesh, unit: cm^2, require: [A_ch >= N / R_s, A_ch.s >= 120 mm], points: 1}
      - {name: gap, formula: A_ch.s - A_ch.d, unit: mm}
      - {name: count, choose: integer, require: [count >= l / z], key: ceil(l / z)}
      - {name: K, formula: '[[n, -n/7], [-n/7, 2*n]]', decimals: 2}
      - {name: M, expression: q*L^2/8}
  - id: 2
    inputs:
      y: 2.5 m
    steps:
      - name: layers
        points: 1
        given: |
          t (m) | gamma (kN/m^3)
          1.5   | 18
          2     | 19.5
          3     | 20
        columns:
          - {name: depth, formula: cumsum(t), unit: m}
          - {name: sigma, formula: prev(sigma; 0) + gamma * t, unit: kPa, decimals: 1}
          - {name: heavy, verdict: sigma > 50 kPa}
      - {name: sigma_y, formula: interp(y; depth; sigma), unit: kPa, decimals: 1}
      - {name: mean_weight, formula: sum(gamma * t) / sum(t), unit: kN/m^3, decimals: 2}
