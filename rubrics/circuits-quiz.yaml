# A short quiz on DC and AC circuits, with a formula step, a phasor, a list and a verdict.
format: 1
title: Circuits quiz
require_unit: 25%

questions:
  - id: 1
    text: A voltage divider, R1 above R2, feeds a load across R2.
    inputs:
      V_s: {value: 12 V, text: Supply voltage}
      R_1: {value: 4.7 kohm, text: Upper resistor}
      R_2: {value: 2.2 kohm, text: Lower resistor}
      R_L: {value: 10 kohm, text: Load}
      P_max: {value: 0.125 W, text: Rating of each resistor}
    parts:
      - id: a
        text: Write the output voltage without the load, in terms of V_s, R_1 and R_2.
        steps:
          - name: V_open
            text: Output without the load
            expression: V_s * R_2 / (R_1 + R_2)
            symbols: {V_s: positive, R_1: positive, R_2: positive}
            points: 1
      - id: b
        text: Find the output voltage with the load connected.
        steps:
          - name: R_p
            text: R2 and the load in parallel
            formula: R_2*R_L / (R_2 + R_L)
            unit: kohm
            decimals: 2
            points: 1
            mistakes:
              - {formula: R_2 + R_L, credit: 25%, feedback: 'The load is in parallel with R2, not in series.'}
          - name: V_out
            text: Output with the load
            formula: V_s * R_p / (R_1 + R_p)
            unit: V
            decimals: 2
            substitute: 3 V
            points: 1
      - id: c
        text: List the currents in R1, R2 and the load. Is R1 within its rating? If you have no answer to b, take 3 V.
        steps:
          - name: I
            text: Currents in R1, R2 and the load
            formula: '[(V_s - V_out)/R_1, V_out/R_2, V_out/R_L]'
            unit: mA
            figures: 3
            credit: each
            points: 1.5
          - {name: P_1, text: Power in R1, formula: 'I[1]^2 * R_1', unit: mW, decimals: 1, points: 1}
          - {name: rating, symbol: Within rating, text: R1 is within its rating, verdict: P_1 <= P_max, points: 0.5}

  - id: 2
    text: A resistor and a capacitor in series are driven by a sine wave.
    inputs:
      V: {value: 10 V, text: 'Source voltage, taken as the phase reference'}
      f: {value: 1 kHz, text: Frequency}
      R: {value: 330 ohm, text: Resistance}
      C: {value: 470 nF, text: Capacitance}
    steps:
      - {name: X_C, text: Reactance, formula: 1 / (2*pi*f*C), unit: ohm, decimals: 1, ignore_sign: true, points: 1}
      - {name: Z, text: Impedance, formula: R - j*X_C, unit: ohm, decimals: 1, points: 1}
      - {name: I, text: Current phasor, formula: V / Z, unit: mA, decimals: 2, points: 1}
      - {name: theta, text: Angle by which the current leads, formula: arg(I), unit: deg, decimals: 1, points: 1}

tests:
  - name: Equivalent forms
    answers: {V_open: '\frac{V_s}{1 + R_1/R_2}', 2.I: 21.15∠45.7° mA}
    total: 2
  - name: The substitute value, and a missing unit
    answers: {1.I: '1.91; 1.36; 0.3 mA', X_C: 338.6}
    expect: {1.I: follow_through, X_C: 0.75}
