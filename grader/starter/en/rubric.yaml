# yaml-language-server: $schema=rubric.schema.json
#
# An example rubric. Change it into your own exam, and run `grader check rubric.yaml` after each change.
# Indent with spaces, as here. Whatever follows a # is a comment.
format: 1
title: Pad footing
language: en

inputs:  # The given data, each with its unit.
  N: {value: 385 kN, text: Design axial load}
  M: {value: 20 kN*m, text: Design moment}
  H: {value: 10 kN, text: Design horizontal load}
  n: {value: 1.15, text: Load factor}
  b: {value: 1.5 m, text: Width of the footing}
  l: {value: 2 m, text: Length of the footing}
  h: {value: 0.6 m, text: Height of the footing}
  D_f: {value: 1.5 m, text: Depth of the base}
  gamma: {value: 21 kN/m^3, text: Mean unit weight of footing and soil}
  R: {value: 180 kPa, text: Bearing resistance of the soil}

questions:
  - id: 1
    text: A pad footing carries an eccentric load.
    parts:
      - id: a
        text: Find the eccentricity at the base.
        steps:
          - name: e_l  # What formulas and students call this value.
            text: Eccentricity
            formula: (M + H*h) / N  # Units are converted for you.
            unit: m
            decimals: 3  # As the key prints it.
            points: 2
            mistakes:
              - formula: M / N
                credit: 50%
                feedback: The moment of the horizontal load is missing.
      - id: b
        text: Find the greatest and the least pressure under service load.
        steps:
          - name: N_tc  # No points: a step of the working, which is not marked.
            symbol: N^{tc}
            text: Service axial load
            formula: N / n
            unit: kN
            decimals: 1
          - name: p_max
            text: Greatest pressure
            formula: N_tc/(b*l) * (1 + 6*e_l/l) + gamma*D_f
            unit: kPa
            decimals: 1
            points: 3
          - name: p_min
            text: Least pressure
            formula: N_tc/(b*l) * (1 - 6*e_l/l) + gamma*D_f
            unit: kPa
            decimals: 1
            points: 3
      - id: c
        text: Check the greatest pressure against 1.2 R.
        steps:
          - name: check
            symbol: Bearing check
            text: Is the pressure acceptable?
            verdict: p_max <= 1.2*R  # Written as the passing case. The student answers "OK" or "not OK".
            points: 2

tests:  # Answers that `grader check` marks. If you change the inputs, change or delete these.
  - name: All right
    answers:
      e_l: 6.8 cm
      p_max: 165.9 kPa
      p_min: 120.3 kPa
      check: OK
    total: 10
  - name: One slip costs one step
    answers:
      e_l: 0.086 m
      p_max: 171.9 kPa
    expect:
      e_l: wrong
      p_max: follow_through

# To give each student their own numbers, remove the "# " from the next five lines, and run `grader handout`.
# variants:
#   seed: first term
#   draw:
#     N: 300 to 450 by 5 kN
#     M: 15 to 30 by 1 kN*m
