# A soil mechanics exam: phase relations, consolidation, settlement, triaxial tests and earth pressure.
#
# Only the marking scheme of the paper survives, so every input is inferred from its substitutions. Those that
# it never shows on their own are marked "assumed".
format: 1
title: Đề thi Cơ học đất
language: vi

inputs:
  gamma_w: {value: 10 kN/m^3, also: 9,81 kN/m^3, text: Trọng lượng riêng của nước}

tables:
  # The paper's curve is lost. This one is assumed: it passes through the six points that the paper read from it, and
  # goes on at the nearest slope. Those points are answers, so the table lists round pressures instead.
  curve:
    text: Đường cong nén
    data: |
      p (kPa) | e
      0       | 0,8590
      20      | 0,8421
      40      | 0,8253
      50      | 0,8169
      60      | 0,8078
      80      | 0,7894
      100     | 0,7710
      150     | 0,7249

functions:
  # Boussinesq's factor under the corner of a rectangle, with its length and the depth measured in widths.
  k_g(m; n): (atan2(m; n*sqrt(1 + m^2 + n^2)) + m*n/sqrt(1 + m^2 + n^2) * (1/(m^2 + n^2) + 1/(1 + n^2))) / (2*pi)
  U(T): 1 - 8/pi^2 * exp(-pi^2/4 * T)
  # The line that touches two Mohr circles, each given by its σ1 and σ3.
  friction(a; b; p; q): asin(((p - q) - (a - b)) / ((p + q) - (a + b)))
  cohesion(a; b; phi): ((a - b) - (a + b)*sin(phi)) / (2*cos(phi))
  # The height of a trapezoid's centroid above its lower side.
  centroid(top; bottom; h): (2*top + bottom) / (top + bottom) * h/3

questions:
  - id: 1
    text: Các chỉ tiêu vật lý của một mẫu đất
    points: 2
    inputs:
      M_1: {value: 80 g, text: Khối lượng mẫu ẩm khi đo độ ẩm}
      M_d: {value: 67 g, text: Khối lượng mẫu đó sau khi sấy}
      M: {value: 150 g, text: Khối lượng đất trong dao vòng}
      d: {value: 6,1 cm, text: Đường kính dao vòng}
      h: {value: 3 cm, text: Chiều cao dao vòng}
      g: {value: 10 m/s^2, also: 9,81 m/s^2, text: Gia tốc trọng trường}
      G_s: {value: 2,65, text: Tỷ trọng hạt}
      W_L: {value: 32,8 %, text: Giới hạn chảy}
      W_p: {value: 16,7 %, text: Giới hạn dẻo}
    parts:
      - id: 1
        steps: [{name: w, text: Độ ẩm, formula: (M_1 - M_d) / M_d, unit: '%', decimals: 1, points: 0,25}]
      - id: 2
        steps:
          - name: gamma
            text: Trọng lượng riêng tự nhiên
            formula: M * g / (pi*d^2/4 * h)
            unit: kN/m^3
            decimals: 1
            points: 0,25
      - id: 3
        steps: [{name: e, text: Hệ số rỗng, formula: (1 + w)*G_s*gamma_w/gamma - 1, decimals: 2, points: 0,25}]
      - id: 4
        steps: [{name: n, text: Độ rỗng, formula: e / (1 + e), unit: '%', decimals: 2, points: 0,25}]
      - id: 5
        steps: [{name: S, aliases: S_r, text: Độ bão hòa, formula: w*G_s / e, unit: '%', decimals: 1, points: 0,25}]
      - id: 6
        steps:
          - {name: gamma_d, text: Trọng lượng riêng khô, formula: gamma / (1 + w), unit: kN/m^3, decimals: 1, points: 0,25}
      - id: 7
        text: Gọi tên và trạng thái của đất theo TCVN.
        steps:
          - name: indices
            symbol: I_p, I_L
            text: Chỉ số dẻo và độ sệt
            points: 0,25
            values:
              - {name: I_p, formula: W_L - W_p, unit: '%', decimals: 1}
              - {name: I_L, aliases: B, formula: (w - W_p) / I_p, decimals: 3}
          - name: soil
            symbol: Kết luận
            text: Tên và trạng thái của đất
            points: 0,25
            values:
              - name: kind
                symbol: Tên đất
                cases:
                  - {when: I_p <= 7%, answer: [cát pha, á cát]}
                  - {when: I_p <= 17%, answer: [sét pha, á sét]}
                  - {answer: [sét]}
              - name: state
                symbol: Trạng thái
                cases:
                  - {when: I_L < 0, answer: [cứng, rắn]}
                  - {when: I_p <= 7% and I_L <= 1, answer: [dẻo]}
                  - {when: I_L <= 0,25, answer: [nửa cứng, nửa rắn, bán cứng]}
                  - {when: I_L <= 0,5, answer: [dẻo cứng]}
                  - {when: I_L <= 0,75, answer: [dẻo mềm]}
                  - {when: I_L <= 1, answer: [dẻo chảy, dẻo nhão]}
                  - {answer: [chảy, nhão]}

  - id: 2
    text: Lún cố kết của một lớp sét
    points: 2
    inputs:
      # The paper shows no substitution for S_c and C_v. These three are assumed, chosen to give its results.
      a_0: {value: 0,0004 m^2/kN, text: Hệ số nén tương đối}
      Delta_p: {value: 80 kPa, symbol: \Delta p, text: Áp lực gây lún}
      k_v: {value: 2e-8 cm/s, text: Hệ số thấm}
      h: {value: 8 m, text: Chiều dày lớp sét}  # assumed from the drainage path of 4 m in part 2
      t_1: {value: 6 tháng, text: Thời gian khi thoát nước một chiều}  # assumed from T_v = 0,0123
      t_2: {value: 1 năm, text: Thời gian khi thoát nước hai chiều}
    parts:
      - id: 1
        text: Tính độ lún ổn định, và độ cố kết khi nước thoát một chiều.
        steps:
          - {name: S_c, text: Độ lún ổn định, formula: a_0 * h * Delta_p, unit: m, decimals: 3, points: 0,25}
          - {name: C_v, text: Hệ số cố kết, formula: k_v / (a_0*gamma_w), unit: m^2/năm, decimals: 3, points: 0,25}
          - {name: T_v1, aliases: T_v, text: Nhân tố thời gian, formula: C_v*t_1 / h^2, decimals: 4, points: 0,25}
          - {name: U_t1, aliases: U_t, text: Độ cố kết, formula: U(T_v1), unit: '%', decimals: 1, points: 0,25}
      - id: 2
        text: Tính độ lún khi nước thoát hai chiều.
        steps:
          - {name: T_v2, aliases: T_v, text: Nhân tố thời gian, formula: C_v*t_2 / (h/2)^2, decimals: 3, points: 0,25}
          # The paper substitutes 0,09 here, but its result is that of 0,099.
          - {name: U_t2, aliases: U_t, text: Độ cố kết, formula: U(T_v2), unit: '%', decimals: 1, points: 0,5}
          - {name: S_t, text: Độ lún đạt được, formula: U_t2 * S_c, unit: m, decimals: 3, points: 0,25}

  - id: 3
    text: Độ lún của móng chữ nhật theo phương pháp cộng lún từng lớp
    points: 2
    inputs:
      N: {value: 180 kN, symbol: 'N^{tc}', text: Lực dọc tiêu chuẩn}
      b: {value: 2 m, text: Chiều rộng móng}
      l: {value: 3 m, text: Chiều dài móng}
      D_f: {value: 1,5 m, text: Độ sâu chôn móng}
      gamma: {value: 18 kN/m^3, text: Trọng lượng riêng của đất}
      gamma_tb: {value: 22 kN/m^3, text: Trọng lượng riêng trung bình của móng và đất}
    parts:
      - id: 1
        steps:
          - name: load
            symbol: p_{gl}, h_i
            text: Áp lực gây lún và chiều dày lớp phân tố
            points: 0,5
            values:
              - {name: p_gl, formula: N/(b*l) + (gamma_tb - gamma)*D_f, unit: kPa, decimals: 1}
              - {name: h_i, formula: 0,4*b, unit: m, decimals: 1}
      - id: 2
        steps:
          - name: diagram
            symbol: Biểu đồ
            text: Vẽ biểu đồ ứng suất
            manual: [Có ứng suất do trọng lượng bản thân, Có ứng suất gây lún]
            points: 0,25
      - id: 3
        steps:
          - name: stresses
            symbol: Bảng ứng suất
            text: Ứng suất dưới tâm móng
            rows: 4
            points: 0,5
            columns:
              - {name: z, text: Độ sâu dưới đáy móng, formula: (row - 1)*h_i, unit: m, decimals: 1, marked: false}
              - name: sigma_v
                symbol: \sigma'_v
                aliases: [US. TLBT]
                formula: gamma*(D_f + z)
                unit: kPa
                decimals: 1
              - {name: k_0, formula: 4*k_g(l/b; 2*z/b), decimals: 3}
              - {name: sigma_z, aliases: [US gây lún, sigma_gl], formula: k_0*p_gl, unit: kPa, decimals: 1}
          - name: z_n
            text: Độ sâu có ứng suất gây lún bằng 1/5 ứng suất bản thân
            solve: 4*k_g(l/b; 2*z_n/b)*p_gl = 0,2*gamma*(D_f + z_n)
            between: [0 m, 50 m]
            unit: m
            decimals: 2
          - name: H_n
            text: Chiều dày vùng nén lún, lấy đến hết lớp phân tố
            formula: ceil(z_n; h_i)
            also: z_n
            unit: m
            decimals: 1
            points: 0,25
          # The tables have a fixed number of rows. If other inputs turn this verdict, change `rows` in both.
          - {name: covered, symbol: Số lớp, text: Ba lớp phân tố phủ hết vùng nén lún, verdict: H_n <= 3*h_i}
      - id: 4
        steps:
          # The paper gives 0,5 for the table with its total. It is split here: 0,375 and 0,125.
          - name: sublayers
            symbol: Bảng tính lún
            text: Độ lún của từng lớp phân tố
            rows: 3
            points: 0,375
            columns:
              - {name: p_1, symbol: 'p_{1i}', aliases: 'P_{1i}', formula: '(sigma_v + sigma_v[row + 1])/2', unit: kPa, decimals: 1}
              - {name: p_2, symbol: 'p_{2i}', aliases: 'P_{2i}', formula: 'p_1 + (sigma_z + sigma_z[row + 1])/2', unit: kPa, decimals: 1}
              - {name: e_1, symbol: 'e_{1i}', formula: curve(p_1), decimals: 4, tolerance: 0,002}
              - {name: e_2, symbol: 'e_{2i}', aliases: 'E_{2i}', formula: curve(p_2), decimals: 4, tolerance: 0,002}
              - {name: S_i, formula: (e_1 - e_2) / (1 + e_1) * h_i, unit: m, decimals: 4}
          - name: S
            aliases: [tổng độ lún]
            text: Tổng độ lún
            formula: sum(S_i)
            unit: cm
            decimals: 2
            points: 0,125

  - id: 4
    text: Sức chống cắt từ ba thí nghiệm nén ba trục
    points: 2
    parts:
      - id: 1
        steps:
          - name: tests
            symbol: Bảng ứng suất
            text: Các ứng suất chính khi mẫu phá hoại
            points: 0,5
            given: |
              sigma_3 (kPa) | Delta_q (kPa) | u (kPa)
              50            | 100           | 10
              100           | 150           | 20
              250           | 200           | 30
            columns:
              - {name: sigma_1, formula: sigma_3 + Delta_q, unit: kPa, decimals: 0}  # The paper has 350 in row 3.
              - {name: s_1, symbol: \sigma'_1, formula: sigma_1 - u, unit: kPa, decimals: 0}
              - {name: s_3, symbol: \sigma'_3, formula: sigma_3 - u, unit: kPa, decimals: 0}
      - id: 2
        text: Tính sức chống cắt theo ứng suất tổng.
        steps:
          - name: total_12
            symbol: φ_{12}, c_{12}
            text: Từ thí nghiệm 1 và 2
            points: 0,5
            values:
              - name: phi_12
                aliases: phi
                formula: friction(sigma_1[1]; sigma_3[1]; sigma_1[2]; sigma_3[2])
                unit: deg
                decimals: 2
              - {name: c_12, aliases: c, formula: 'cohesion(sigma_1[1]; sigma_3[1]; phi_12)', unit: kPa, decimals: 1}
          - name: total_23
            symbol: φ_{23}, c_{23}
            text: Từ thí nghiệm 2 và 3
            points: 0,25
            values:
              - name: phi_23
                aliases: phi
                formula: friction(sigma_1[2]; sigma_3[2]; sigma_1[3]; sigma_3[3])
                unit: deg
                decimals: 2
              - {name: c_23, aliases: c, formula: 'cohesion(sigma_1[2]; sigma_3[2]; phi_23)', unit: kPa, decimals: 1}
      - id: 3
        text: Tính sức chống cắt theo ứng suất hữu hiệu.
        steps:
          - name: effective_12
            symbol: φ'_{12}, c'_{12}
            text: Từ thí nghiệm 1 và 2
            points: 0,5
            values:
              - name: phi_e12
                symbol: \varphi'_{12}
                aliases: [phi', phi]
                formula: friction(s_1[1]; s_3[1]; s_1[2]; s_3[2])
                unit: deg
                decimals: 2
              - name: c_e12
                symbol: c'_{12}
                aliases: [c', c]
                formula: cohesion(s_1[1]; s_3[1]; phi_e12)
                unit: kPa
                decimals: 2
          - name: effective_23
            symbol: φ'_{23}, c'_{23}
            text: Từ thí nghiệm 2 và 3
            points: 0,25
            values:
              - name: phi_e23
                symbol: \varphi'_{23}
                aliases: [phi', phi]
                formula: friction(s_1[2]; s_3[2]; s_1[3]; s_3[3])
                unit: deg
                decimals: 2
              - name: c_e23
                symbol: c'_{23}
                aliases: [c', c]
                formula: cohesion(s_1[2]; s_3[2]; phi_e23)
                unit: kPa
                decimals: 2

  - id: 5
    text: Áp lực đất lên tường chắn qua hai lớp đất
    points: 2
    inputs:
      q: {value: 100 kPa, text: Tải trọng trên mặt đất}
      h_1: {value: 4 m, text: Chiều dày lớp 1}
      gamma_1: {value: 9,5 kN/m^3, symbol: \gamma'_1, text: Trọng lượng riêng đẩy nổi của lớp 1}
      phi_1: {value: 20 deg, text: Góc ma sát trong của lớp 1}
      h_2: {value: 6 m, text: Chiều dày lớp 2}
      gamma_2: {value: 19 kN/m^3, text: Trọng lượng riêng của lớp 2 trên mực nước}
      gamma_2s: {value: 10 kN/m^3, symbol: \gamma'_2, text: Trọng lượng riêng đẩy nổi của lớp 2}
      phi_2: {value: 12 deg, text: Góc ma sát trong của lớp 2}
      c_2: {value: 8 kPa, text: Lực dính của lớp 2}
      h_w: {value: 1 m, text: Độ sâu mực nước phía trước tường}  # Behind the wall it is at the surface.
    parts:
      - id: 0
        steps:
          - name: sketch
            symbol: Hình vẽ
            text: Vẽ sơ đồ áp lực
            manual: [Có áp lực chủ động và bị động, Có áp lực nước ở hai phía]
            points: 0,25
      - id: 1
        text: Tính áp lực chủ động.
        steps:
          - name: K
            symbol: K_a, K_p
            text: Các hệ số áp lực đất
            points: 0,25
            values:
              - {name: K_a1, formula: tan(45 deg - phi_1/2)^2, decimals: 2}
              - {name: K_a2, formula: tan(45 deg - phi_2/2)^2, decimals: 3}
              - {name: K_p2, formula: tan(45 deg + phi_2/2)^2, decimals: 3}
          - name: active
            symbol: P_a
            text: Cường độ áp lực chủ động ở đỉnh và đáy mỗi lớp, và áp lực nước
            points: 0,25
            values:
              - {name: P_a1, formula: q*K_a1, unit: kPa, decimals: 2}
              - {name: P_a1b, symbol: "P'_{a1}", formula: P_a1 + K_a1*gamma_1*h_1, unit: kPa, decimals: 2}
              - {name: P_a2, formula: K_a2*(q + gamma_1*h_1) - 2*c_2*sqrt(K_a2), unit: kPa, decimals: 2}
              - {name: P_a2b, symbol: "P'_{a2}", formula: P_a2 + K_a2*gamma_2s*h_2, unit: kPa, decimals: 2}
              - {name: P_aw, aliases: P_w, formula: gamma_w*(h_1 + h_2), unit: kPa, decimals: 2}
          - name: active_forces
            symbol: E_a
            text: Các lực chủ động và chiều cao điểm đặt
            points: 0,25
            values:
              - {name: E_a1, formula: (P_a1 + P_a1b)/2 * h_1, unit: kN/m, decimals: 2}
              - {name: t_a1, formula: centroid(P_a1; P_a1b; h_1) + h_2, unit: m, decimals: 2}
              - {name: E_a2, formula: (P_a2 + P_a2b)/2 * h_2, unit: kN/m, decimals: 2}
              - {name: t_a2, formula: centroid(P_a2; P_a2b; h_2), unit: m, decimals: 2}
              - {name: E_aw, formula: P_aw/2 * (h_1 + h_2), unit: kN/m, decimals: 2}
              - {name: t_aw, formula: (h_1 + h_2)/3, unit: m, decimals: 2}
              - {name: E_a, formula: E_a1 + E_a2 + E_aw, unit: kN/m, decimals: 2}
          - name: t_a
            text: Chiều cao điểm đặt của tổng lực chủ động
            formula: (E_a1*t_a1 + E_a2*t_a2 + E_aw*t_aw) / E_a
            unit: m
            decimals: 2
            points: 0,25
      - id: 2
        text: Tính áp lực bị động.
        steps:
          - name: passive
            symbol: P_p
            text: Cường độ áp lực bị động ở mặt đất, ở mực nước và ở chân tường, và áp lực nước
            points: 0,25
            values:
              - {name: P_p2, formula: 2*c_2*sqrt(K_p2), unit: kPa, decimals: 2}
              - {name: P_p2w, symbol: "P'_{p2}", formula: P_p2 + K_p2*gamma_2*h_w, unit: kPa, decimals: 2}
              - {name: P_p2b, symbol: "P''_{p2}", formula: P_p2w + K_p2*gamma_2s*(h_2 - h_w), unit: kPa, decimals: 2}
              - {name: P_pw, formula: gamma_w*(h_2 - h_w), unit: kPa, decimals: 2}
          - name: passive_forces
            symbol: E_p
            text: Các lực bị động và chiều cao điểm đặt
            points: 0,25
            values:
              - {name: E_p2, formula: (P_p2 + P_p2w)/2 * h_w, unit: kN/m, decimals: 2}
              - {name: t_p2, formula: centroid(P_p2; P_p2w; h_w) + h_2 - h_w, unit: m, decimals: 2}
              - {name: E_p2b, symbol: "E''_{p2}", formula: (P_p2w + P_p2b)/2 * (h_2 - h_w), unit: kN/m, decimals: 2}
              - {name: t_p2b, symbol: "t''_{p2}", formula: centroid(P_p2w; P_p2b; h_2 - h_w), unit: m, decimals: 3}
              - {name: E_pw, formula: P_pw/2 * (h_2 - h_w), unit: kN/m, decimals: 2}
              - {name: t_pw, formula: (h_2 - h_w)/3, unit: m, decimals: 2}
              - {name: E_p, formula: E_p2 + E_p2b + E_pw, unit: kN/m, decimals: 2}
          - name: t_p
            text: Chiều cao điểm đặt của tổng lực bị động
            formula: (E_p2*t_p2 + E_p2b*t_p2b + E_pw*t_pw) / E_p
            unit: m
            decimals: 2
            points: 0,25

tests:
  - name: Lấy g = 9,81
    answers: {1.gamma: 16,78}
    expect: {1.gamma: correct}
  - name: Gọi tên đất theo số của chính mình
    answers: {1.I_p: 18,1, 1.I_L: 0,149, 1.soil: 'dat set, nua cung'}
    expect: {1.indices: partial, 1.soil: follow_through}
  - name: Sai một ô của bảng
    answers: {4.sigma_1: 150; 250; 350, 4.total_23: φ = 0°; c = 75}
    expect: {4.tests: partial}
