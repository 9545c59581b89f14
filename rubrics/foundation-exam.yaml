# A foundation engineering exam: a pad footing, the capacity of a pile, and lifting a pile.
#
# Only the marking scheme of the paper survives, so every input is inferred from its substitutions. Those that
# it never shows on their own are marked "assumed".
format: 1
title: Đề thi Nền móng
language: vi

tables:
  # Only the row for 20° is the paper's. The others are Terzaghi's usual values: check them against your textbook.
  bearing:
    text: Hệ số sức chịu tải N_γ
    data: |
      phi (deg) | N_gamma
      10        | 1,2
      15        | 2,5
      20        | 5,34
      25        | 9,7
      30        | 19,7
      35        | 42,4

functions:
  f_s(c; phi; sigma): c + (1 - sin(phi)) * sigma * tan(phi)

selections:
  bars:
    written: '{n}Ø{d}'
    parts:
      n: 1 to 6
      d: 10; 12; 14; 16; 18; 20; 22; 25; 28; 32 mm
    value: n * pi * d^2 / 4

questions:
  - id: 1
    text: Móng đơn dưới cột chịu tải lệch tâm
    points: 3,5  # The paper says 4, but its rows add to 3,5. The rows are kept, so the exam is out of 9,5.
    inputs:
      N: {value: 385 kN, symbol: 'N^{tt}', text: Lực dọc tính toán}
      M: {value: 20 kN*m, symbol: 'M^{tt}', text: Mô men tính toán}
      H: {value: 10 kN, symbol: 'H^{tt}', text: Lực ngang tính toán}
      n: {value: 1,15, text: Hệ số vượt tải}
      b: {value: 1,5 m, text: Chiều rộng móng}
      l: {value: 2 m, text: Chiều dài móng}
      h: {value: 0,6 m, text: Chiều cao móng}
      h_0: {value: 0,55 m, text: Chiều cao làm việc}
      b_c: {value: 0,2 m, text: Chiều rộng cột}
      D_f: {value: 1,5 m, text: Độ sâu chôn móng}
      phi: {value: 28 deg, text: Góc ma sát trong}
      c: {value: 10 kPa, text: Lực dính}
      gamma: {value: 10 kN/m^3, text: Trọng lượng riêng của đất dưới đáy móng}
      gamma_1: {value: 19 kN/m^3, symbol: '\gamma^*', text: Trọng lượng riêng của đất trên đáy móng}
      gamma_tb: {value: 21 kN/m^3, text: Trọng lượng riêng trung bình của móng và đất}
      m_1: {value: 1, text: Hệ số điều kiện làm việc của nền}  # assumed, as are m_2 and k_tc: together they give 1
      m_2: {value: 1, text: Hệ số điều kiện làm việc của công trình}
      k_tc: {value: 1, text: Hệ số tin cậy}
      R_s: {value: 280 MPa, text: Cường độ tính toán của cốt thép}
    parts:
      - id: a
        text: Tính sức chịu tải của nền.
        steps:
          - name: ABD
            symbol: A, B, D
            text: Các hệ số sức chịu tải theo φ
            points: 0,25
            credit: all
            values:  # The closed forms behind the usual table.
              - {name: A, formula: (pi/4) / (cot(phi) + phi - pi/2), decimals: 3}
              - {name: B, formula: 1 + pi / (cot(phi) + phi - pi/2), decimals: 3}
              - {name: D, formula: pi * cot(phi) / (cot(phi) + phi - pi/2), decimals: 3}
          - name: R
            symbol: R^{II}
            aliases: [R'', 'R^{tc}']
            text: Sức chịu tải của nền
            formula: m_1*m_2/k_tc * (A*b*gamma + B*D_f*gamma_1 + D*c)
            unit: kPa
            decimals: 1
            points: 0,5
      - id: b
        text: Tính áp lực tiêu chuẩn lớn nhất dưới đáy móng.
        steps:
          - name: e_l
            aliases: [e]
            text: Độ lệch tâm
            formula: (M + H*h) / N
            unit: m
            decimals: 3
            points: 0,5
            mistakes:
              - {formula: M / N, credit: 50%, feedback: Thiếu mô men do lực ngang gây ra ở đáy móng.}
          - name: N_tc
            symbol: N^{tc}
            text: Lực dọc tiêu chuẩn
            formula: N / n
            unit: kN  # The paper prints kPa.
            decimals: 1
          - name: p_max
            symbol: p_{\max}^{tc}
            text: Áp lực tiêu chuẩn lớn nhất
            formula: N_tc/(b*l) * (1 + 6*e_l/l) + gamma_tb*D_f
            unit: kPa
            decimals: 1
            points: 0,5
      - id: c
        text: Tính áp lực tiêu chuẩn nhỏ nhất dưới đáy móng.
        steps:
          - name: p_min
            symbol: p_{\min}^{tc}
            text: Áp lực tiêu chuẩn nhỏ nhất
            formula: N_tc/(b*l) * (1 - 6*e_l/l) + gamma_tb*D_f
            unit: kPa
            decimals: 1
            points: 0,5
      - id: d
        text: Tính áp lực gây lún.
        steps:
          - name: p_tb
            symbol: p_{tb}^{tc}
            text: Áp lực tiêu chuẩn trung bình
            formula: (p_max + p_min) / 2
            unit: kPa
            decimals: 1
          - name: p_gl
            symbol: p^{gl}
            text: Áp lực gây lún
            formula: p_tb - gamma_1*D_f
            unit: kPa
            decimals: 1
            points: 0,5
      - id: e
        text: Tính mô men uốn tại mặt ngàm II-II.
        steps:
          - name: p_net
            text: Áp lực ròng tính toán
            points: 0,25
            values:
              - name: p_max_net
                symbol: p_{\max(net)}^{tt}
                aliases: ['p''''_{\max(net)}']
                formula: N/(b*l) * (1 + 6*e_l/l)
                unit: kPa
                decimals: 1
              - name: p_min_net
                symbol: p_{\min(net)}^{tt}
                aliases: ['p''''_{\min(net)}']
                formula: N/(b*l) * (1 - 6*e_l/l)
                unit: kPa
                decimals: 1
          - name: M_II
            symbol: M_{II-II}
            text: Mô men tại mặt ngàm II-II
            formula: (p_max_net + p_min_net) * (b - b_c)^2 * l / 16
            unit: kN*m
            decimals: 1
            points: 0,25
      - id: f
        text: Tính cốt thép chịu mô men ở mặt ngàm II-II.
        steps:
          - name: A_sII
            aliases: [A_s]
            text: Diện tích cốt thép cần thiết
            formula: M_II / (0,9 * h_0 * R_s)
            unit: cm^2
            decimals: 2
            points: 0,25

  - id: 2
    text: Sức chịu tải của cọc tròn xuyên qua ba lớp đất
    points: 4
    inputs:
      d: {value: 0,4 m, text: Đường kính cọc}
      z_0: {value: 2 m, text: 'Độ sâu đầu cọc, ngang mực nước ngầm'}  # assumed from the 2 × 16 in every stress
      gamma_0: {value: 16 kN/m^3, text: Trọng lượng riêng của đất trên mực nước ngầm}
      l_1: {value: 10 m, text: Đoạn cọc trong lớp 1}
      gamma_1: {value: 7 kN/m^3, symbol: \gamma'_1, text: Trọng lượng riêng đẩy nổi của lớp 1}
      c_1: {value: 8 kPa, text: Lực dính của lớp 1}
      phi_1: {value: 10 deg, text: Góc ma sát của lớp 1}
      l_2: {value: 4 m, text: Đoạn cọc trong lớp 2}
      gamma_2: {value: 9,3 kN/m^3, symbol: \gamma'_2, text: Trọng lượng riêng đẩy nổi của lớp 2}
      c_2: {value: 15 kPa, text: Lực dính của lớp 2}
      phi_2: {value: 16 deg, text: Góc ma sát của lớp 2}
      l_3: {value: 2 m, text: Đoạn cọc trong lớp 3}
      gamma_3: {value: 10 kN/m^3, symbol: \gamma'_3, text: Trọng lượng riêng đẩy nổi của lớp 3}
      c_3: {value: 28 kPa, text: Lực dính của lớp 3}
      phi_3: {value: 20 deg, text: Góc ma sát của lớp 3}  # The paper once substitutes 28°, but computes with 20°.
      FS: {value: 2, text: Hệ số an toàn}
    parts:
      - id: a
        text: Tính sức kháng ma sát trong lớp 1.
        steps:
          - name: sigma_v1
            symbol: \sigma'_{v1}
            text: Ứng suất hữu hiệu ở giữa đoạn cọc
            formula: z_0*gamma_0 + l_1/2*gamma_1
            unit: kPa
            decimals: 1
          - name: f_s1
            text: Ma sát đơn vị trong lớp 1
            formula: f_s(c_1; phi_1; sigma_v1)
            unit: kPa
            decimals: 1
            points: 0,25
          - name: Q_s1
            text: Sức kháng ma sát trong lớp 1
            formula: pi*d * f_s1 * l_1
            unit: kN
            decimals: 1
            points: 0,25
      - id: b
        text: Tính sức kháng ma sát trong lớp 2.
        steps:
          - name: sigma_v2
            symbol: \sigma'_{v2}
            text: Ứng suất hữu hiệu ở giữa đoạn cọc
            formula: z_0*gamma_0 + l_1*gamma_1 + l_2/2*gamma_2
            unit: kPa
            decimals: 1
          - name: f_s2
            text: Ma sát đơn vị trong lớp 2
            formula: f_s(c_2; phi_2; sigma_v2)
            unit: kPa
            decimals: 1
            points: 0,25
          - name: Q_s2
            text: Sức kháng ma sát trong lớp 2
            formula: pi*d * f_s2 * l_2
            unit: kN
            decimals: 1
            points: 0,25
      - id: c
        text: Tính sức kháng ma sát trong lớp 3.
        steps:
          - name: sigma_v3
            symbol: \sigma'_{v3}
            text: Ứng suất hữu hiệu ở giữa đoạn cọc
            formula: z_0*gamma_0 + l_1*gamma_1 + l_2*gamma_2 + l_3/2*gamma_3
            unit: kPa
            decimals: 1
          - name: f_s3
            text: Ma sát đơn vị trong lớp 3
            formula: f_s(c_3; phi_3; sigma_v3)
            unit: kPa
            decimals: 1
            points: 0,25
          - name: Q_s3
            text: Sức kháng ma sát trong lớp 3
            formula: pi*d * f_s3 * l_3
            unit: kN
            decimals: 1
            points: 0,25
      - id: d
        text: Tính sức kháng ma sát của cả cọc.
        steps:
          - name: Q_s
            text: Tổng sức kháng ma sát
            formula: Q_s1 + Q_s2 + Q_s3
            unit: kN
            decimals: 0
            points: 0,25
      - id: e
        text: Tính sức kháng mũi.
        steps:
          - name: sigma_vp
            symbol: \sigma'_{vp}
            text: Ứng suất hữu hiệu tại mũi cọc
            formula: z_0*gamma_0 + l_1*gamma_1 + l_2*gamma_2 + l_3*gamma_3
            unit: kPa
            decimals: 1
            points: 0,5
          - name: factors
            symbol: N_q, N_c, N_γ
            text: Các hệ số sức chịu tải của lớp 3
            points: 0,25
            credit: all
            values:  # Terzaghi's closed forms, where he has them.
              - name: N_q
                formula: exp((3*pi/2 - phi_3) * tan(phi_3)) / (2 * cos(45 deg + phi_3/2)^2)
                decimals: 2
              - {name: N_c, formula: (N_q - 1) * cot(phi_3), decimals: 2}
              - {name: N_gamma, formula: bearing(phi_3), decimals: 2}
          - name: q_p
            text: Sức kháng mũi đơn vị
            formula: 1,3*c_3*N_c + sigma_vp*N_q + 0,3*gamma_3*d*N_gamma
            unit: kPa
            decimals: 1
            points: 0,5
          - name: Q_p
            text: Sức kháng mũi
            formula: pi*d^2/4 * q_p
            unit: kN
            decimals: 1
            points: 0,5
      - id: f
        text: Tính sức chịu tải cực hạn.
        steps:
          - name: Q_u
            text: Sức chịu tải cực hạn
            formula: Q_s + Q_p
            unit: kN
            decimals: 1
            points: 0,25
      - id: g
        text: Tính sức chịu tải cho phép.
        steps:
          - name: Q_a
            text: Sức chịu tải cho phép
            formula: Q_u / FS
            unit: kN
            decimals: 1
            points: 0,25

  - id: 3
    text: Tính, chọn và bố trí cốt thép cho cọc vuông khi dựng cọc
    points: 2
    inputs:
      d: {value: 0,3 m, text: Cạnh cọc}
      L: {value: 10 m, text: Chiều dài đoạn cọc}
      a: {value: 0,05 m, text: Khoảng cách từ mép cọc đến tâm cốt thép}
      gamma: {value: 25 kN/m^3, text: Trọng lượng riêng của bê tông}
      k_d: {value: 1,5, text: Hệ số động}
      R_s: {value: 280 MPa, text: Cường độ tính toán của cốt thép}
    steps:
      - name: q
        text: Trọng lượng bản thân, có kể hệ số động
        formula: k_d * gamma * d^2
        unit: kN/m
        decimals: 3
        points: 0,25
      - name: M
        text: Mô men lớn nhất khi dựng cọc
        formula: 0,068 * q * L^2  # The paper goes on with q = 4,594, that of a 0,35 m pile, and gets 31,2.
        unit: kN*m
        decimals: 2
        points: 0,5
      - name: A_s
        text: Diện tích cốt thép cần thiết ở một phía
        formula: M / (0,9 * R_s * (d - a))
        unit: cm^2
        decimals: 2
        points: 0,5
      - name: A_ch
        symbol: A_s^{ch}
        aliases: [chọn thép, chọn]
        text: Chọn cốt thép ở một phía
        choose: bars
        unit: cm^2
        decimals: 2
        require:  # The last two are assumed: the paper only shows its own choice.
          - A_ch >= A_s
          - A_ch <= 2 * A_s
          - sum(A_ch.n) >= 2
        key: A_ch.n = 2  # The key takes the least steel, in two bars if it can.
        points: 0,25
      - name: drawing  # The last row of the paper has points and no text: its drawing is assumed.
        symbol: Hình vẽ
        text: Vẽ bố trí cốt thép
        manual: [Mặt cắt cọc có cốt dọc đã chọn, Có cốt đai và lớp bảo vệ]
        points: 0,5

tests:
  - name: Một lỗi ở M, các bước sau tính đúng theo
    answers: {3.q: 3,375, 3.M: 31,2, 3.A_s: 4,95, 3.A_ch: 2Ø20}
    expect: {3.M: wrong, 3.A_s: follow_through}
    total: 1
  - name: Làm tròn e_l
    answers: {1.e_l: 6,8 cm, 1.p_max: 165,9, 1.p_min: 120,3}
    total: 1,5
