# A foundation engineering course project (data set 44): a retaining wall, a beam on elastic ground, a pile group.
#
# The source is a worked solution with no points. They are assigned here, to a total of 10: 4 for the wall, 2 for
# the beam and 4 for the piles. Its drawings are lost, so dimensions that only they gave are marked "assumed".
format: 1
title: Đồ án Nền móng
language: vi
points: 10

units:
  T: 10 kN

tables:
  curve:
    text: Đường cong nén của đất nền
    data: |
      sigma (kPa) | epsilon
      0           | 0,76
      50          | 0,708
      100         | 0,667
      150         | 0,635
      200         | 0,620
  # For φ = 15° only: another angle is refused until its rows are typed in. The last row is not in the source,
  # which extends a curve by eye; it is Sokolovsky's limit for δ = φ. His formula gives N_q = 2,36 at 13,5°; the
  # source's 2,2111 is kept, since it is the table that students were given.
  inclined:
    text: Hệ số sức chịu tải khi tải trọng nghiêng góc δ, với φ = 15°
    lookup: exact
    data: |
      delta (deg) | N_gamma | N_q    | N_c
      0           | 1,3657  | 3,9606 | 14,75
      1,5         | 1,2799  | 3,8211 | 14,219
      4,5         | 1,0707  | 3,5239 | 13,133
      7,5         | 0,8307  | 3,1977 | 11,924
      10,5        | 0,5674  | 2,8284 | 10,554
      13,5        | 0,3244  | 2,2111 | 8,818
      15          | 0       | 1,851  | 6,907

functions:
  # Vertical stress under the edge of a strip, at a depth of n widths: from a uniform, a triangular and a shear load.
  K_1(n): (atan2(1; n) + n/(1 + n^2)) / pi
  K_2(n): n / (pi*(1 + n^2))
  K_3(n): 1 / (pi*(1 + n^2))
  # Boussinesq's factor under the corner of a rectangle, with its length and the depth measured in widths.
  k_g(m; n): (atan2(m; n*sqrt(1 + m^2 + n^2)) + m*n/sqrt(1 + m^2 + n^2) * (1/(m^2 + n^2) + 1/(1 + n^2))) / (2*pi)

questions:
  - id: 1
    text: Ổn định của tường chắn trọng lực, tính cho một mét dài
    points: 4
    inputs:
      L: {value: 1 m, text: Chiều dài tính toán}
      H: {value: 7 m, text: Chiều cao tường}
      h_m: {value: 1 m, text: Độ sâu và chiều dày móng}
      a_1: {value: 0,66 m, text: Phần móng nhô ra phía trước}  # a_1 to a_4 are assumed from the weights and their arms
      a_2: {value: 1,45 m, text: Bề rộng phần vát của thân tường}
      a_3: {value: 0,42 m, text: Bề rộng đỉnh tường}
      a_4: {value: 0,5 m, text: Phần móng nhô ra phía sau}
      gamma_bt: {value: 24 kN/m^3, text: Trọng lượng riêng của bê tông}
      gamma_d: {value: 18 kN/m^3, text: Trọng lượng riêng của đất đắp}
      phi_d: {value: 24 deg, text: Góc ma sát trong của đất đắp}
      c_d: {value: 10 kPa, text: Lực dính của đất đắp}
      gamma_1: {value: 18 kN/m^3, text: Trọng lượng riêng của lớp đất trên đáy móng}
      gamma_bh: {value: 19,5 kN/m^3, text: Trọng lượng riêng bão hòa của đất nền}
      gamma_n: {value: 9,81 kN/m^3, also: 10 kN/m^3, text: Trọng lượng riêng của nước}
      phi: {value: 15 deg, text: Góc ma sát trong của đất nền}
      c: {value: 15 kPa, text: Lực dính của đất nền}
      mu_0: {value: 0,4, text: Hệ số nở hông}
      k: {value: 1,5e-7 cm/s, text: Hệ số thấm}
      t_0: {value: 180 ngày, text: Thời gian thi công}
      k_n: {value: 1,15, text: Hệ số an toàn}
    functions:
      s_O(z): 2 * K_1(2*z/b) * P_tb
      s_A(z): K_1(z/b)*P_max - K_2(z/b)*(P_max - P_min) + K_3(z/b)*tau_c
      s_B(z): K_1(z/b)*P_min + K_2(z/b)*(P_max - P_min) - K_3(z/b)*tau_c
      R(delta; w): >-
        (inclined.N_gamma(delta)*gamma_dn*w + inclined.N_q(delta)*gamma_1*h_m + inclined.N_c(delta)*c) * w
    parts:
      - id: a
        text: Tính áp suất đáy móng.
        steps:
          - {name: b, text: Chiều rộng móng, formula: a_1 + a_2 + a_3 + a_4, unit: m, decimals: 2}
          - name: weights
            symbol: G_i
            text: Trọng lượng móng, phần vát, phần thẳng của tường và đất trên móng
            points: 0,2
            values:
              - {name: G_1, formula: gamma_bt * b*h_m * L, unit: kN, decimals: 2}
              - {name: G_2, formula: gamma_bt * a_2*(H - h_m)/2 * L, unit: kN, decimals: 2}
              # The source substitutes 24,0 · 2,6 here, but its 60,48 is right.
              - {name: G_3, formula: gamma_bt * a_3*(H - h_m) * L, unit: kN, decimals: 2}
              - {name: G_4, formula: gamma_d * a_4*(H - h_m) * L, unit: kN, decimals: 2}
          - {name: N, text: Tổng lực đứng, formula: G_1 + G_2 + G_3 + G_4, unit: kN, decimals: 1, points: 0,1}
          - {name: lambda_c, text: Hệ số áp lực chủ động, formula: tan(45 deg - phi_d/2)^2, decimals: 2, points: 0,1}
          - name: Z_0
            aliases: Z_o
            text: Độ sâu có áp lực bằng không
            formula: 2*c_d / (gamma_d*sqrt(lambda_c))
            unit: m
            decimals: 2
            points: 0,05
          - name: E_c
            aliases: [T_ngang, N_hh]
            text: Tổng áp lực đất
            formula: (gamma_d*H^2*lambda_c/2 - 2*c_d*H*sqrt(lambda_c) + 2*c_d^2/gamma_d) * L
            unit: kN
            decimals: 1
            points: 0,15
          - {name: y, text: Chiều cao điểm đặt của áp lực đất, formula: (H - Z_0)/3, unit: m, decimals: 3, points: 0,1}
          - name: arms
            symbol: e_i
            text: Khoảng cách từ các trọng lượng đến tâm móng
            points: 0,05
            values:
              - {name: e_2, formula: a_1 + 2*a_2/3 - b/2, unit: m, decimals: 3}
              - {name: e_3, formula: a_1 + a_2 + a_3/2 - b/2, unit: m, decimals: 3}
              - {name: e_4, formula: b/2 - a_4/2, unit: m, decimals: 3}
          - name: M
            text: Mô men tại tâm móng
            formula: G_2*e_2 + G_3*e_3 + G_4*e_4 - E_c*y
            unit: kN*m
            decimals: 3
            ignore_sign: true
            points: 0,15
          - {name: e, text: Độ lệch tâm, formula: abs(M)/N, unit: m, decimals: 3, ignore_sign: true, points: 0,1}
          - {name: P_max, text: Áp suất lớn nhất, formula: N/(b*L) * (1 + 6*abs(e)/b), unit: kPa, decimals: 2, points: 0,1}
          - {name: P_min, text: Áp suất nhỏ nhất, formula: N/(b*L) * (1 - 6*abs(e)/b), unit: kPa, decimals: 2, points: 0,1}
          - {name: tau_c, text: Ứng suất tiếp ở đáy móng, formula: E_c/(b*L), unit: kPa, decimals: 2, points: 0,05}
      - id: b
        text: Phán đoán hình thức trượt.
        steps:
          - {name: N_sigma, text: Chỉ số mô hình, formula: P_max / (b*gamma_bh), decimals: 2, points: 0,05}
          - {name: P_tb, text: Áp suất trung bình, formula: (P_max + P_min)/2, unit: kPa, decimals: 2, points: 0,05}
          - {name: tg_Psi, symbol: \tan\Psi, aliases: tg\Psi, text: Hệ số kháng cắt, formula: tan(phi) + c/P_tb, decimals: 2, points: 0,05}
          - name: a
            text: Hệ số nén
            formula: (curve(0 kPa) - curve(50 kPa)) / (50 kPa)
            unit: m^2/kN
            figures: 3
            points: 0,05
          - name: C_v
            text: Hệ số mức độ cố kết
            formula: k * (1 + curve(0 kPa)) * t_0 / (gamma_n * b^2 * a)
            decimals: 2
            points: 0,05
          - name: mode
            symbol: Hình thức trượt
            points: 0,05
            cases:
              - {when: N_sigma <= 3 and tg_Psi >= 0,45 and C_v >= 4, answer: trượt phẳng}
              - {answer: [trượt hỗn hợp, hỗn hợp]}
      - id: c
        text: Kiểm tra trượt hỗn hợp.
        steps:
          - {name: tau_0, text: Cường độ chống trượt phẳng, formula: P_tb*tan(phi) + c, unit: kPa, decimals: 2, points: 0,05}
          - {name: n, text: Áp lực dính, formula: c / tan(phi), unit: kPa, decimals: 2, points: 0,05}
          - {name: gamma_dn, text: Trọng lượng riêng đẩy nổi, formula: gamma_bh - gamma_n, unit: kN/m^3, decimals: 2, points: 0,05}
          - name: factors
            symbol: N_γ, N_q, N_c
            text: Hệ số sức chịu tải khi tải trọng thẳng đứng
            points: 0,05
            values:
              - {name: N_gamma, formula: inclined.N_gamma(0 deg), decimals: 3}
              - {name: N_q, formula: inclined.N_q(0 deg), decimals: 3}
              - {name: N_c, formula: inclined.N_c(0 deg), decimals: 3}
          - name: R_gh
            text: Tải trọng giới hạn
            formula: N_gamma*gamma_dn*b^2 + N_q*gamma_1*h_m*b + N_c*c*b
            unit: kN/m
            decimals: 2
            points: 0,1
          - {name: P_gh, text: Áp suất giới hạn, formula: R_gh/b - n, unit: kPa, decimals: 2, points: 0,1}
          - {name: alpha, text: Tỷ lệ phần trượt sâu, formula: P_tb / P_gh, decimals: 3, points: 0,05}
          - name: widths
            symbol: b_1, b_2
            text: Bề rộng phần trượt sâu và phần trượt phẳng, trên bề rộng thực và trên bề rộng tính toán
            points: 0,1
            values:
              - {name: b_1, formula: alpha*b, unit: m, decimals: 3}
              - {name: b_2, formula: b - b_1, unit: m, decimals: 3}
              - {name: b_u, formula: b - 2*abs(e), unit: m, decimals: 3}
              - {name: b_1u, symbol: "b''_1", formula: alpha*b_u, unit: m, decimals: 3}
              - {name: b_2u, symbol: "b''_2", formula: b_u - b_1u, unit: m, decimals: 3}
          - name: limit
            symbol: Bảng giới hạn
            text: Áp suất và ứng suất tiếp giới hạn theo góc nghiêng của tải trọng
            points: 0,2
            given: |
              r
              0
              0,1
              0,3
              0,5
              0,7
              0,9
            columns:
              - {name: delta, symbol: \delta', formula: r*phi, unit: deg, decimals: 1, marked: false}
              # In this table the source leaves b_u unsquared in the N_γ term: 806,02 in row 1, for 863,09.
              - {name: R_d, symbol: "R'_{gh}", aliases: R_gh, formula: R(delta; b_u), unit: kN/m, decimals: 2}
              - {name: P_d, symbol: "P'_{gh}", aliases: P_gh, formula: R_d/b_u*cos(delta) - n, unit: kPa, decimals: 2}
              - {name: tau_d, symbol: '\tau''_{gh}', aliases: tau_gh, formula: R_d/b_u*sin(delta), unit: kPa, decimals: 2}
          - name: end
            symbol: Điểm cuối
            text: Điểm cuối của đường quan hệ, khi δ = φ
            values:
              - {name: P_e, formula: R(phi; b_u)/b_u*cos(phi) - n, unit: kPa, decimals: 2}
              - {name: tau_e, formula: R(phi; b_u)/b_u*sin(phi), unit: kPa, decimals: 2}
          - {name: P_u, text: Áp suất trên bề rộng tính toán, formula: P_tb*b/b_u, unit: kPa, decimals: 2, points: 0,05}
          - name: tau_gh
            text: Cường độ chống trượt sâu, đọc trên đường quan hệ
            formula: >-
              if(P_u >= last(P_d); interp(P_u; P_d; tau_d); interp(P_u; [P_e; last(P_d)]; [tau_e; last(tau_d)]))
            unit: kPa
            decimals: 2
            tolerance: 3%  # It is read from a curve drawn by hand.
            points: 0,1
          - {name: R_hh, text: Lực chống trượt, formula: (tau_0*b_2u + tau_gh*b_1u) * L, unit: kN, decimals: 2, points: 0,1}
          - {name: R_cp, aliases: 'm R_{hh}/k_n', symbol: '[R]', text: Lực chống trượt cho phép, formula: R_hh / k_n, unit: kN, decimals: 2, points: 0,05}
          - name: stable  # The source writes 105,6 ≤ 93,65, but concludes rightly.
            symbol: Kết luận
            text: Kiểm tra ổn định trượt
            verdict: E_c <= R_cp
            holds: [không bị trượt, không trượt, ổn định, đạt]
            fails: [bị trượt, trượt, mất ổn định]
            points: 0,1
      - id: d
        text: Tính độ lún của tâm móng O.
        # Stress factors come from printed tables, and void ratios from a curve drawn by hand.
        tolerance: 2%
        steps:
          - {name: beta_0, text: Hệ số xét nở hông, formula: 1 - 2*mu_0^2/(1 - mu_0), decimals: 3, points: 0,05}
          - name: stress_O
            symbol: Ứng suất O
            text: Ứng suất trên trục qua tâm móng
            rows: 21
            points: 0,1
            columns:
              - {name: z, formula: (row - 1) * b/10, unit: m, decimals: 2, marked: false}
              - {name: s_d, symbol: \sigma_z^d, formula: gamma_dn*z, unit: kPa, decimals: 2}
              - {name: s_z, symbol: \sigma_z, formula: s_O(z), unit: kPa, decimals: 2}
          - name: H_O
            aliases: H_a
            text: Chiều sâu chịu nén, nơi ứng suất bản thân gấp đôi ứng suất gây lún
            solve: gamma_dn*H_O = 2*s_O(H_O)
            between: [0 m, 50 m]
            unit: m
            decimals: 2
            points: 0,1
          - {name: h_O, aliases: h_i, text: Chiều dày lớp phân tố, formula: H_O/10, unit: m, decimals: 2}
          - name: layers_O
            symbol: Bảng lún O
            text: Độ lún từng lớp dưới điểm O
            rows: 10
            points: 0,25
            columns:
              - {name: s1_O, symbol: \sigma_1, formula: gamma_dn*(row - 0,5)*h_O, unit: kPa, decimals: 2}
              - {name: sz_O, symbol: \sigma_z, formula: s_O((row - 0,5)*h_O), unit: kPa, decimals: 2}
              - {name: s2_O, symbol: \sigma_2, formula: s1_O + sz_O, unit: kPa, decimals: 2}
              - {name: e1_O, symbol: \varepsilon_1, formula: curve(s1_O), decimals: 3, tolerance: 0,006}
              - {name: e2_O, symbol: \varepsilon_2, formula: curve(s2_O), decimals: 3, tolerance: 0,006}
              - {name: Eb_O, symbol: '\bar{E}_i', formula: sz_O / (e1_O - e2_O) * (1 + e1_O), unit: kPa, decimals: 2}
              - {name: E_O, symbol: E_i, formula: beta_0*Eb_O, unit: kPa, decimals: 2}
              - {name: Si_O, symbol: S_i, formula: 0,8*sz_O*h_O / E_O, unit: m, decimals: 4}
          - {name: S_O, aliases: S_o, text: Độ lún của tâm móng, formula: sum(Si_O), unit: m, decimals: 4, points: 0,1}
      - id: e
        text: Tính chênh lệch lún giữa hai mép móng A và B.
        tolerance: 2%
        steps:
          - name: stress_AB
            symbol: Ứng suất A và B
            text: Ứng suất trên trục qua hai mép móng
            rows: 11
            points: 0,1
            columns:
              - {name: z_e, symbol: z, formula: (row - 1) * b/5, unit: m, decimals: 2, marked: false}
              - {name: s_zA, symbol: \sigma_z^A, formula: s_A(z_e), unit: kPa, decimals: 2}
              - {name: s_zB, symbol: \sigma_z^B, formula: s_B(z_e), unit: kPa, decimals: 2}
          - name: H_A
            aliases: H_a
            text: Chiều sâu chịu nén dưới A
            solve: gamma_dn*H_A = 2*s_A(H_A)
            between: [0 m, 50 m]
            unit: m
            decimals: 2
            points: 0,05
          - {name: h_A, aliases: h_i, text: Chiều dày lớp phân tố, formula: H_A/10, unit: m, decimals: 2}
          - name: layers_A
            symbol: Bảng lún A
            text: Độ lún từng lớp dưới điểm A
            rows: 10
            points: 0,15
            columns:
              - {name: s1_A, symbol: \sigma_1, formula: gamma_dn*(row - 0,5)*h_A, unit: kPa, decimals: 2}
              # Here the source takes the uniform load P_max alone. The fuller stress of its own table is accepted too.
              - name: sz_A
                symbol: \sigma_z
                formula: K_1((row - 0,5)*h_A/b) * P_max
                also: s_A((row - 0,5)*h_A)
                unit: kPa
                decimals: 2
              - {name: s2_A, symbol: \sigma_2, formula: s1_A + sz_A, unit: kPa, decimals: 2}
              - {name: e1_A, symbol: \varepsilon_1, formula: curve(s1_A), decimals: 3, tolerance: 0,006}
              - {name: e2_A, symbol: \varepsilon_2, formula: curve(s2_A), decimals: 3, tolerance: 0,006}
              - {name: Eb_A, symbol: '\bar{E}_i', formula: sz_A / (e1_A - e2_A) * (1 + e1_A), unit: kPa, decimals: 2}
              - {name: E_A, symbol: E_i, formula: beta_0*Eb_A, unit: kPa, decimals: 2}
              - {name: Si_A, symbol: S_i, formula: 0,8*sz_A*h_A / E_A, unit: m, decimals: 4}
          - {name: S_A, text: Độ lún của mép A, formula: sum(Si_A), unit: m, decimals: 4, points: 0,05}
          - name: H_B
            aliases: H_a
            text: Chiều sâu chịu nén dưới B
            solve: gamma_dn*H_B = 2*s_B(H_B)
            between: [1 m, 50 m]
            unit: m
            decimals: 2
            points: 0,05
          # The source lists 0,52 m, but computes the settlements below with 0,6 m.
          - {name: h_B, aliases: h_i, text: Chiều dày lớp phân tố, formula: H_B/10, unit: m, decimals: 2}
          - name: layers_B
            symbol: Bảng lún B
            text: Độ lún từng lớp dưới điểm B
            rows: 10
            points: 0,15
            columns:
              - {name: s1_B, symbol: \sigma_1, formula: gamma_dn*(row - 0,5)*h_B, unit: kPa, decimals: 2}
              - {name: sz_B, symbol: \sigma_z, formula: s_B((row - 0,5)*h_B), unit: kPa, decimals: 2}
              - {name: s2_B, symbol: \sigma_2, formula: s1_B + sz_B, unit: kPa, decimals: 2}
              - {name: e1_B, symbol: \varepsilon_1, formula: curve(s1_B), decimals: 3, tolerance: 0,006}
              - {name: e2_B, symbol: \varepsilon_2, formula: curve(s2_B), decimals: 3, tolerance: 0,006}
              - {name: Eb_B, symbol: '\bar{E}_i', formula: sz_B / (e1_B - e2_B) * (1 + e1_B), unit: kPa, decimals: 2}
              - {name: E_B, symbol: E_i, formula: beta_0*Eb_B, unit: kPa, decimals: 2}
              - {name: Si_B, symbol: S_i, formula: 0,8*sz_B*h_B / E_B, unit: m, decimals: 4}
          - {name: S_B, text: Độ lún của mép B, formula: sum(Si_B), unit: m, decimals: 4, points: 0,05}
          - {name: Delta_S, symbol: \Delta S, text: Chênh lệch lún, formula: S_A - S_B, unit: m, decimals: 4, points: 0,1}

  - id: 2
    text: Móng mềm trên nền đàn hồi, tính cho một dải rộng một mét
    points: 2
    inputs:
      P_1: {value: 9000 kN, text: Lực tập trung ở giữa}
      P_2: {value: 7000 kN, text: Lực tập trung ở mỗi đầu}
      M_0: {value: 5400 kN*m, text: Mô men tập trung ở giữa}
      q: {value: 30 kPa, text: Tải trọng phân bố đều}
      L: {value: 24 m, text: Chiều dài móng}
      h: {value: 1,2 m, text: Chiều dày móng}
      b: {value: 1 m, text: Chiều rộng dải tính toán}
      E_0: {value: 140000 kPa, text: Mô đun biến dạng của nền}
      E: {value: 2e8 kPa, text: Mô đun đàn hồi của móng}
    steps:
      - {name: l, text: Nửa chiều dài móng, formula: L/2, unit: m, decimals: 2}
      - {name: t, text: Chỉ số mảnh, formula: 10 * E_0/E * l^3/h^3, decimals: 1, points: 0,2}
      - name: kind
        symbol: Loại móng
        points: 0,1
        cases:
          - {when: t < 1, answer: [móng cứng, cứng]}
          - {when: t <= 10, answer: [móng ngắn, ngắn, móng dài ngắn, dài ngắn, dài hữu hạn]}
          - {answer: [móng dài, dài vô hạn]}
      # The three CSV files hold Gorbunov-Posadov's coefficients for t = 7, with their signs. Inputs that give
      # another t stop here until the files, and this key, are changed.
      - name: t_b
        text: Chỉ số mảnh của bảng tra
        choose: integer
        require: abs(t_b - t) <= 0,5
        key: 7
      - name: pressure
        symbol: Bảng p
        text: Phản lực nền do q, P₁, P₂ bên trái, P₂ bên phải và M, rồi tổ hợp
        file: foundation-project/pressure.csv
        points: 0,5
        columns:
          - {name: p_q, aliases: 'p(x) (do q)', formula: a_q*q, unit: kPa, decimals: 2}
          - {name: p_1, aliases: 'p(x) (do P_1)', formula: a_1*P_1/(l*b), unit: kPa, decimals: 2}
          - {name: p_T, aliases: 'p(x) (do P_2^T)', formula: a_T*P_2/(l*b), unit: kPa, decimals: 2}
          - {name: p_P, aliases: 'p(x) (do P_2^P)', formula: a_P*P_2/(l*b), unit: kPa, decimals: 2}
          - {name: p_M, aliases: 'p(x) (do M)', formula: a_M*M_0/(l^2*b), unit: kPa, decimals: 2}
          - {name: p, aliases: 'p(x) (tổ hợp)', formula: p_q + p_1 + p_T + p_P + p_M, unit: kPa, decimals: 2}
      - name: shear
        symbol: Bảng Q
        text: Lực cắt do từng tải trọng, rồi tổ hợp
        file: foundation-project/shear.csv
        points: 0,5
        columns:
          - {name: Q_q, aliases: 'Q (do q)', formula: b_q*q*l*b, unit: kN, decimals: 2}
          - {name: Q_1, aliases: 'Q (do P_1)', formula: b_1*P_1, unit: kN, decimals: 0}
          - {name: Q_T, aliases: 'Q (do P_2^T)', formula: b_T*P_2, unit: kN, decimals: 0}
          - {name: Q_P, aliases: 'Q (do P_2^P)', formula: b_P*P_2, unit: kN, decimals: 0}
          - {name: Q_M, aliases: 'Q (do M)', formula: b_M*M_0/l, unit: kN, decimals: 1}
          - {name: Q, aliases: 'Q (tổ hợp)', formula: Q_q + Q_1 + Q_T + Q_P + Q_M, unit: kN, decimals: 2}
      - name: moment
        symbol: Bảng M
        text: Mô men do từng tải trọng, rồi tổ hợp
        file: foundation-project/moment.csv  # At ξ = 0,2 the source has c_M = 0,33; by symmetry it is 0,35.
        points: 0,5
        columns:
          - {name: M_q, aliases: 'M (do q)', formula: c_q*q*l^2*b, unit: kN*m, decimals: 2}
          - {name: M_1, aliases: 'M (do P_1)', formula: c_1*P_1*l, unit: kN*m, decimals: 0}
          - {name: M_T, aliases: 'M (do P_2^T)', formula: c_T*P_2*l, unit: kN*m, decimals: 0}
          - {name: M_P, aliases: 'M (do P_2^P)', formula: c_P*P_2*l, unit: kN*m, decimals: 0}
          - {name: M_M, aliases: 'M (do M)', formula: c_M*M_0, unit: kN*m, decimals: 0}
          - {name: M, aliases: 'M (tổ hợp)', formula: M_q + M_1 + M_T + M_P + M_M, unit: kN*m, decimals: 2}
      - name: diagrams
        symbol: Biểu đồ
        text: Vẽ biểu đồ phản lực nền và nội lực
        manual: [Có đủ ba biểu đồ, Có bước nhảy tại các tải trọng tập trung]
        points: 0,2

  - id: 3
    text: Thiết kế móng cọc, với cọc bố trí thành bốn hàng dọc
    points: 4
    inputs:
      N_u: {value: 29000 kN, text: Lực đứng tính toán}
      T_u: {value: 900 kN, text: Lực ngang tính toán}
      M_u: {value: 9500 kN*m, text: Mô men tính toán}
      N_tc: {value: 27000 kN, text: Lực đứng tiêu chuẩn}
      T_tc: {value: 900 kN, text: Lực ngang tiêu chuẩn}
      M_tc: {value: 9500 kN*m, text: Mô men tiêu chuẩn}
      S_gh: {value: 9 cm, text: Độ lún giới hạn}
      h_1: {value: 8 m, text: Chiều dày lớp cát}
      gamma_1: {value: 19 kN/m^3, text: Trọng lượng riêng của cát}
      phi_1: {value: 30 deg, text: Góc ma sát trong của cát}
      gamma_2: {value: 19 kN/m^3, text: Trọng lượng riêng của á sét}  # The source gives 19, then computes with 18,5.
      phi_2: {value: 18 deg, text: Góc ma sát trong của á sét}
      c: {value: 16 kPa, text: Lực dính của á sét}
      E_0: {value: 30000 kPa, text: Mô đun biến dạng của á sét}
      mu_0: {value: 0,37, text: Hệ số nở hông của á sét}
      gamma_n: {value: 10 kN/m^3, also: 9,81 kN/m^3, text: Trọng lượng riêng của nước}
      gamma_tb: {value: 1 T/m^3, text: Trọng lượng riêng đẩy nổi của khối móng quy ước}
      L_d: {value: 10 m, text: Chiều dài đài}
      b_d: {value: 4 m, text: Chiều rộng đài}
      h_d: {value: 1 m, text: Chiều cao đài}
      gamma_bt: {value: 25 kN/m^3, text: Trọng lượng riêng của bê tông}
      d: {value: 0,3 m, text: Cạnh cọc}
      d_a: {value: 26 mm, text: Đường kính của bốn thanh thép dọc}
      R_a: {value: 27000 T/m^2, text: Cường độ của cốt thép}
      R_b: {value: 1350 T/m^2, text: Cường độ của bê tông}
      R: {value: 464 T/m^2, text: Sức kháng của đất ở mũi cọc}  # The source reads it, and k_2, from tables not given.
      k_2: {value: 0,34, text: Hệ số tính độ nghiêng}
      k_vl: {value: 1,25, text: Hệ số an toàn theo vật liệu}
      k_d: {value: 1,4, text: Hệ số an toàn theo đất nền}
      beta: {value: 1,3, text: Hệ số tăng số cọc do lệch tâm}
      c_x: {value: 1,1 m, text: Khoảng cách giữa các hàng cọc}  # assumed from x_max and Σx²
      c_y: {value: 1 m, text: Khoảng cách cọc trong một hàng}  # assumed from L = 8,3 m
      P_cN: {value: 6 T, symbol: P_c^N, text: Sức chịu tải ngang của cọc}
      m_R: {value: 1,2, text: Hệ số điều kiện làm việc của nền}
    parts:
      - id: a
        text: Tính sức chịu tải của cọc.
        steps:
          - {name: slope, aliases: '\sum T/\sum P', symbol: T/P, text: Tỷ số lực ngang trên lực đứng, formula: T_u/N_u, decimals: 3, points: 0,05}
          - {name: upright, symbol: Cọc đứng, text: Chỉ cần dùng cọc đứng, verdict: slope < 0,07}
          - name: section
            symbol: F_a, F_b, U
            text: Diện tích cốt thép, diện tích và chu vi cọc
            points: 0,1
            values:
              - {name: F_a, formula: 4 * pi*d_a^2/4, unit: cm^2, decimals: 2}
              - {name: F_b, aliases: F, formula: d^2, unit: m^2, decimals: 4}
              - {name: U, formula: 4*d, unit: m, decimals: 2}
          - {name: P_vl, symbol: 'P_c^{vl}', aliases: 'P_c^{VL}', text: Theo vật liệu, formula: R_a*F_a + R_b*F_b, unit: T, decimals: 2, points: 0,15}
          - name: friction
            symbol: Bảng ma sát
            text: Ma sát bên của từng đoạn cọc
            points: 0,15
            given: |
              l_i (m) | f_i (T/m^2)
              1       | 3,85
              2       | 4,8
              2       | 5,6
              2       | 6
              1       | 4,45
              2       | 4,6
              2       | 4,8
              2       | 5
              2       | 5,2
              2       | 5,4
              2       | 5,6
            columns:
              - {name: z_i, text: Chiều sâu bình quân, formula: h_d + cumsum(l_i) - l_i/2, unit: m, decimals: 1}
              - {name: lf, symbol: l_i f_i, formula: l_i*f_i, unit: T/m, decimals: 2}
          - {name: l_c, text: Chiều dài cọc, formula: sum(l_i), unit: m, decimals: 1}
          - {name: sum_lf, symbol: \sum l_i f_i, text: Tổng ma sát bên, formula: sum(lf), unit: T/m, decimals: 1, points: 0,05}
          - {name: P_dn, symbol: 'P_c^{dn}', text: Theo đất nền, formula: F_b*R + U*sum_lf, unit: T, decimals: 2, points: 0,15}
          - {name: P_c, text: Sức chịu tải của cọc, formula: min(P_vl/k_vl; P_dn/k_d), unit: T, decimals: 3, points: 0,15}
      - id: b
        text: Chọn số cọc và kiểm tra lực trên cọc.
        steps:
          - {name: P, symbol: \sum P, text: Tổng lực đứng, formula: N_u + gamma_bt*L_d*b_d*h_d, unit: T, decimals: 0, points: 0,1}
          - {name: n_yc, symbol: 'n_{yc}', aliases: n, text: Số cọc cần thiết, formula: beta*P/P_c, decimals: 2, points: 0,1}
          - name: n_c
            aliases: [n, chọn số cọc, số lượng cọc]
            text: Số cọc chọn
            choose: integer
            require:
              - n_c >= n_yc
              - (ceil(n_c/4) - 1)*c_y + d <= L_d  # The rows fit under the cap.
            key: ceil(n_yc; 4)
            points: 0,2
          - name: layout
            symbol: x_{max}, \sum x_i^2
            text: Khoảng cách từ cọc đến trục của đài
            points: 0,1
            values:
              - {name: x_max, formula: 1,5*c_x, unit: m, decimals: 2}
              - {name: sum_x2, symbol: \sum x_i^2, formula: n_c/2 * (x_max^2 + (c_x/2)^2), unit: m^2, decimals: 2}
          - {name: M_d, aliases: M, text: Mô men ở đáy đài, formula: M_u + T_u*h_d, unit: T*m, decimals: 0, points: 0,1}
          - {name: P_max, text: Lực lớn nhất trên cọc, formula: P/n_c + M_d*x_max/sum_x2, unit: T, decimals: 2, points: 0,15}
          - {name: P_min, text: Lực nhỏ nhất trên cọc, formula: P/n_c - M_d*x_max/sum_x2, unit: T, decimals: 2, points: 0,15}
          - name: axial
            symbol: Tải đứng
            aliases: cọc chịu tải đứng
            text: Kiểm tra cọc chịu tải đứng
            verdict: P_max <= P_c and P_min > 0
            holds: [đạt, tốt]
            points: 0,1
          - {name: P_N, aliases: 'P_{\max}^N', text: Lực ngang trên một cọc, formula: T_u/n_c, unit: T, decimals: 2, points: 0,05}
          - name: lateral
            symbol: Tải ngang
            aliases: cọc chịu tải ngang
            text: Kiểm tra cọc chịu tải ngang
            verdict: P_N <= P_cN
            holds: [đạt, tốt]
            points: 0,05
      - id: c
        text: Kiểm tra nền dưới khối móng quy ước.
        steps:
          - {name: H_m, text: Chiều sâu khối móng, formula: h_d + l_c, unit: m, decimals: 1, points: 0,05}
          - {name: h_2, text: Chiều dày á sét trên mũi cọc, formula: H_m - h_1, unit: m, decimals: 1}
          - name: phi_tb
            text: Góc ma sát trung bình dọc cọc
            formula: (phi_1*(h_1 - h_d) + phi_2*h_2) / l_c
            unit: deg
            decimals: 1
            points: 0,1
          - {name: B_qu, text: Chiều rộng khối móng, formula: 3*c_x + d + 2*l_c*tan(phi_tb/4), unit: m, decimals: 2, points: 0,1}
          - name: L_qu
            text: Chiều dài khối móng
            formula: (ceil(n_c/4) - 1)*c_y + d + 2*l_c*tan(phi_tb/4)
            unit: m
            decimals: 2
            points: 0,1
          - {name: F, text: Diện tích đáy, formula: B_qu*L_qu, unit: m^2, decimals: 3, points: 0,05}
          - {name: W, text: Mô men kháng uốn của đáy, formula: L_qu*B_qu^2/6, unit: m^3, decimals: 3, points: 0,05}
          - {name: N, symbol: \sum N, text: Lực đứng ở đáy, formula: N_tc + gamma_tb*H_m*F, unit: T, decimals: 3, points: 0,1}
          - {name: M, text: Mô men ở đáy, formula: M_tc + T_tc*H_m, unit: T*m, decimals: 0, points: 0,05}
          - {name: p_max, aliases: P_max, text: Áp suất lớn nhất, formula: N/F + M/W, unit: T/m^2, decimals: 3, points: 0,1}
          - {name: p_min, aliases: P_min, text: Áp suất nhỏ nhất, formula: N/F - M/W, unit: T/m^2, decimals: 3, points: 0,1}
          - name: p_tb
            aliases: P_tb
            text: Áp suất trung bình
            formula: (p_max + p_min)/2
            unit: T/m^2
            decimals: 3
            points: 0,05  # The source has 50,752 for 50,572: a slip, but within the tolerance.
          - name: submerged
            symbol: γ^{dn}
            text: Trọng lượng riêng đẩy nổi
            points: 0,05
            values:
              - {name: g_1, symbol: '\gamma_1^{dn}', formula: gamma_1 - gamma_n, unit: T/m^3, decimals: 2}
              - {name: g_2, symbol: '\gamma_2^{dn}', formula: gamma_2 - gamma_n, unit: T/m^3, decimals: 2}
          - name: ABD
            symbol: A, B, D
            text: Các hệ số sức chịu tải theo φ của á sét
            points: 0,05
            values:
              - {name: A, aliases: 'A_{\frac{1}{4}}', formula: (pi/4) / (cot(phi_2) + phi_2 - pi/2), decimals: 2}
              - {name: B, formula: 1 + pi / (cot(phi_2) + phi_2 - pi/2), decimals: 2}
              - {name: D, formula: pi*cot(phi_2) / (cot(phi_2) + phi_2 - pi/2), decimals: 2}
          - name: R_tc
            text: Sức chịu tải của nền
            formula: m_R * (A*g_2*B_qu + B*(g_1*h_1 + g_2*h_2) + D*c)
            unit: T/m^2
            decimals: 3
            points: 0,15
          - {name: R_max, symbol: '1.2 R_{tc}', text: Giới hạn của áp suất lớn nhất, formula: 1,2*R_tc, unit: T/m^2, decimals: 3}
          - name: ground
            symbol: Kết luận
            text: Kiểm tra sức chịu tải của nền
            verdict: p_tb <= R_tc and p_max <= R_max
            points: 0,1
      - id: d
        text: Tính độ lún và chênh lệch lún.
        tolerance: 2%  # Stress factors come from printed tables.
        steps:
          - name: p_tl
            aliases: P_tl
            text: Áp suất gây lún
            formula: p_tb - (g_1*h_1 + g_2*h_2)
            unit: T/m^2
            decimals: 3
            tolerance: 1%
            points: 0,1
          - {name: m, text: Tỷ số hai cạnh, formula: L_qu/B_qu, decimals: 2}
          - name: stresses
            symbol: Bảng ứng suất
            text: Ứng suất dưới tâm khối móng
            rows: 13
            points: 0,15
            columns:
              - {name: r, symbol: 2Z/B, formula: if(row <= 11; (row - 1)/5; 2*row - 21), decimals: 1, marked: false}
              - {name: Z, formula: r*B_qu/2, unit: m, decimals: 3, marked: false}
              - {name: k_1, formula: k_g(m; r), decimals: 4}
              - {name: s_z, symbol: \sigma_z, formula: 4*k_1*p_tl, unit: kPa, decimals: 2}
              - {name: s_d, symbol: \sigma_z^d, formula: g_1*h_1 + g_2*(h_2 + Z), unit: kPa, decimals: 2}
          - name: H_a
            text: Chiều sâu chịu nén, nơi ứng suất bản thân gấp năm lần ứng suất gây lún
            solve: interp(H_a; Z; s_d) = 5*interp(H_a; Z; s_z)
            between: [0, last(Z)]
            unit: m
            decimals: 3
            tolerance: 5%  # The source rounds it up to a whole metre.
            points: 0,1
          - {name: h_i, text: Chiều dày lớp phân tố, formula: ceil(H_a; 100 cm) / 10, unit: m, decimals: 2}
          - name: sublayers
            symbol: Bảng lún
            text: Ứng suất ở giữa mỗi lớp phân tố
            rows: 10
            points: 0,1
            columns:
              - {name: Z_i, formula: (row - 0,5)*h_i, unit: m, decimals: 2, marked: false}
              - name: s_zi
                symbol: \sigma_{zi}
                aliases: sigma_z
                formula: interp(Z_i; Z; s_z)
                also: 4*k_g(m; 2*Z_i/B_qu)*p_tl
                unit: kPa
                decimals: 2
          - name: S
            text: Độ lún
            formula: 0,8/E_0 * h_i * (sum(s_zi) - s_zi[1]/2 - last(s_zi)/2)
            also: 0,8/E_0 * h_i * sum(s_zi)
            unit: cm
            decimals: 2
            points: 0,15
          - name: tilt  # The source computes M = 2840 Tm, then uses 2480.
            symbol: \tan\theta
            aliases: tg\theta
            text: Độ nghiêng
            formula: k_2*(1 - mu_0^2)*M / (E_0*(B_qu/2)^3)
            decimals: 4
            points: 0,1
          - {name: Delta_S, symbol: \Delta S, text: Chênh lệch lún, formula: B_qu*tilt, unit: cm, decimals: 2, points: 0,1}
          - {name: settles, symbol: Kết luận, text: Kiểm tra độ lún, verdict: S <= S_gh, points: 0,1}

tests:
  - name: Làm tròn λ thành 0,42
    answers: {1.E_c: 105,6, 1.M: -57,484, 1.e: 0,197, 1.P_min: 58,70}
    total: 0,5
  - name: Chọn 40 cọc và tính tiếp theo đó
    answers: {3.n_c: 40, 3.P_max: 103,4, 3.P_N: 2,25}
    expect: {3.n_c: correct, 3.P_max: correct, 3.P_N: correct}
