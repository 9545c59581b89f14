# A reinforced concrete exam: checking a slab, then the steel of a beam and of a column.
#
# Only the marking scheme of the paper survives, so every input is inferred from its substitutions. Those that
# it never shows on their own are marked "assumed".
format: 1
title: Đề thi Kết cấu bê tông cốt thép
language: vi

inputs:
  R_b: {value: 0,85 kN/cm^2, text: Cường độ chịu nén tính toán của bê tông}

tables:
  # A slab fixed on four sides. Only the row for 1,35 is the paper's; the others are assumed, from the usual
  # handbook table: check them against yours before changing the spans.
  slab:
    text: Hệ số mô men ở gối theo phương cạnh dài của ô bản ngàm bốn cạnh
    data: |
      ratio | beta_II
      1     | 0,0417
      1,2   | 0,0325
      1,35  | 0,0262
      1,5   | 0,0206
      1,75  | 0,0141
      2     | 0,0098

selections:
  bars:
    written: '{n}Ø{d}'
    parts:
      n: 1 to 6
      d: 12; 14; 16; 18; 20; 22; 25; 28; 30; 32 mm
    value: n * pi * d^2 / 4
    terms: 2

questions:
  - id: 1
    text: Tải trọng trên sàn và khả năng chịu lực của ô bản S1
    points: 2,75  # The paper says 3,0, but its rows add to 2,75. The rows are kept, here and in question 2.
    inputs:
      gamma_1: {value: 20 kN/m^3, text: Trọng lượng riêng của gạch lát}
      h_1: {value: 0,01 m, text: Chiều dày gạch lát}
      n_1: {value: 1,1, text: Hệ số vượt tải của gạch và bê tông}
      gamma_2: {value: 18 kN/m^3, text: Trọng lượng riêng của vữa}
      h_2: {value: 0,025 m, text: Chiều dày vữa lót}
      h_3: {value: 0,015 m, text: Chiều dày vữa trát}
      n_2: {value: 1,3, text: Hệ số vượt tải của vữa}
      gamma_b: {value: 25 kN/m^3, text: Trọng lượng riêng của bê tông cốt thép}
      h_b: {value: 0,09 m, text: Chiều dày bản}
      p_c1: {value: 4 kN/m^2, symbol: 'p_1^{tc}', text: Hoạt tải tiêu chuẩn của ô S1}
      p_c2: {value: 2 kN/m^2, symbol: 'p_2^{tc}', text: Hoạt tải tiêu chuẩn của ô S2}
      n_p: {value: 1,2, text: Hệ số vượt tải của hoạt tải}
      L_1: {value: 4 m, text: Cạnh ngắn của ô S1}
      L_2: {value: 5,4 m, text: Cạnh dài của ô S1}
      h_d: {value: 0,35 m, text: Chiều cao dầm}
      d: {value: 8 mm, text: Đường kính thép gối}
      s: {value: 160 mm, text: Khoảng cách thép gối}
      a: {value: 1,5 cm, text: Khoảng cách từ mép bản đến tâm cốt thép}  # assumed from h_0 = 7,5 cm
      b: {value: 100 cm, text: Chiều rộng dải bản tính toán}
      R_s: {value: 22,5 kN/cm^2, text: Cường độ tính toán của cốt thép}
    parts:
      - id: a
        text: Tính tải trọng trên các ô sàn S1 và S2.
        steps:
          - {name: g_1, text: Gạch lát, formula: gamma_1*h_1*n_1, unit: kN/m^2, decimals: 3, points: 0,25}
          - {name: g_2, text: Vữa lót, formula: gamma_2*h_2*n_2, unit: kN/m^2, decimals: 3, points: 0,25}
          - {name: g_3, text: Vữa trát, formula: gamma_2*h_3*n_2, unit: kN/m^2, decimals: 3, points: 0,25}
          - name: dead
            symbol: g_b, g^s
            text: Trọng lượng bản và tổng tĩnh tải
            points: 0,25
            values:
              - {name: g_b, formula: gamma_b*h_b*n_1, unit: kN/m^2, decimals: 3}
              - {name: g_s, symbol: g^s, formula: g_1 + g_2 + g_3 + g_b, unit: kN/m^2, decimals: 3}
          - name: live
            symbol: p^{s1}, p^{s2}
            text: Hoạt tải tính toán
            points: 0,25
            values:
              - {name: p_s1, symbol: 'p^{s1}', formula: p_c1*n_p, unit: kN/m^2, decimals: 2}
              - {name: p_s2, symbol: 'p^{s2}', formula: p_c2*n_p, unit: kN/m^2, decimals: 2}
      - id: b
        text: Kiểm tra thép gối theo phương cạnh dài của ô S1.
        steps:
          - name: scheme
            symbol: Sơ đồ tính
            text: Sơ đồ tính của ô bản
            points: 0,25
            values:
              - name: action
                symbol: Loại bản
                cases:
                  - {when: L_2/L_1 <= 2, answer: [bản làm việc hai phương, hai phương, 2 phương, bản kê 4 cạnh, bản kê bốn cạnh]}
                  - {answer: [bản làm việc một phương, một phương, 1 phương, bản dầm, bản kê 2 cạnh, bản kê hai cạnh]}
              - name: support
                symbol: Liên kết
                cases:
                  - {when: h_d/h_b >= 3, answer: [ngàm vào dầm, ngàm, số 9]}
                  - {answer: [tựa lên dầm, tựa, khớp]}
          - name: P_s1
            text: Tổng tải trọng trên ô bản
            formula: (g_s + p_s1) * L_1 * L_2
            unit: kN
            decimals: 2
            points: 0,25
          - {name: beta_II, text: Hệ số mô men, formula: slab(L_2/L_1), decimals: 4}
          - name: M
            symbol: M_{xét}
            aliases: ['M_{II}^{s1}', M_II]
            text: Mô men ở gối trên một mét chiều rộng
            formula: beta_II * P_s1 * b
            unit: kN*cm
            decimals: 1
            ignore_sign: true
            points: 0,25
          - {name: A_s, text: Diện tích thép đã đặt, formula: pi*d^2/4 * b/s, unit: cm^2, decimals: 2}
          - {name: h_0, text: Chiều cao làm việc, formula: h_b - a, unit: cm, decimals: 1}
          - name: zone
            symbol: ξ, α_m
            text: Chiều cao tương đối của vùng nén
            points: 0,25
            values:
              - {name: xi, formula: R_s*A_s / (R_b*b*h_0), decimals: 3}
              - {name: alpha_m, formula: xi * (1 - 0,5*xi), decimals: 3}
          - name: M_gh
            symbol: '[M]'
            text: Khả năng chịu mô men
            formula: alpha_m * R_b * b * h_0^2
            unit: kN*cm
            decimals: 2
            points: 0,25
          - name: check
            symbol: Kết luận
            text: So sánh khả năng chịu lực với mô men
            verdict: M_gh >= abs(M)
            holds: [đủ khả năng chịu lực, đạt, đảm bảo khả năng chịu]
            fails: [không đủ khả năng chịu lực]
            points: 0,25

  - id: 2
    text: Dầm liên tục ba nhịp
    points: 5,5  # The paper says 5,0, but its rows add to 5,5. So the exam is out of 10,25.
    inputs:
      g: {value: 13,6 kN/m, text: Tĩnh tải}
      p: {value: 11,1 kN/m, text: Hoạt tải}
      l: {value: 6,1 m, text: Nhịp dầm}
      b: {value: 25 cm, text: Chiều rộng tiết diện}
      h: {value: 40 cm, text: Chiều cao tiết diện}
      a: {value: 4 cm, text: Khoảng cách từ mép dầm đến tâm cốt thép}
      R_s: {value: 28 kN/cm^2, text: Cường độ tính toán của cốt thép}
      xi_R: {value: 0,65, text: Chiều cao tương đối giới hạn của vùng nén}
    parts:
      - id: a
        text: Vẽ các trường hợp tải cho mô men âm lớn nhất ở gối 2 và gối 3.
        steps:  # Four rows of drawings. The third has no text in the paper, so its subject is assumed.
          - {name: TT, text: Sơ đồ tĩnh tải, manual: Tĩnh tải trên cả ba nhịp, points: 0,5}
          - {name: HT1, text: Sơ đồ hoạt tải 1, manual: Hoạt tải trên hai nhịp kề gối 2, points: 0,5}
          - {name: diagrams, symbol: Biểu đồ, text: Dạng biểu đồ mô men, manual: Đúng dạng và đúng thớ căng, points: 0,5}
          - {name: HT2, text: Sơ đồ hoạt tải 2, manual: Hoạt tải trên hai nhịp kề gối 3, points: 0,5}
      - id: b
        text: Tính mô men âm lớn nhất ở gối 2 và gối 3.
        steps:
          - name: M_2
            aliases: ['M_{gối-trục2}']
            text: Mô men ở gối 2
            formula: -(0,100*g*l^2 + 0,117*p*l^2)
            unit: kN*m
            decimals: 2
            ignore_sign: true
            points: 0,5
          - name: M_3
            aliases: ['M_{gối-trục3}']
            text: Mô men ở gối 3, theo đối xứng
            formula: M_2
            unit: kN*m
            decimals: 2
            ignore_sign: true
            points: 0,5
      - id: c
        text: Tính, chọn và bố trí cốt thép dọc ở gối 2.
        steps:
          - name: data
            symbol: M_{xét}, h_0
            text: Số liệu tính toán
            points: 0,5
            values:
              - {name: M, symbol: 'M_{xét}', formula: abs(M_2), unit: kN*cm, decimals: 0, ignore_sign: true}
              - {name: h_0, formula: h - a, unit: cm, decimals: 1}
              - {name: alpha_R, formula: xi_R * (1 - 0,5*xi_R), decimals: 3, marked: false}
          - name: alpha_m
            text: Cánh nằm trong vùng kéo, nên tính như tiết diện chữ nhật
            formula: abs(M) / (R_b * b * h_0^2)
            decimals: 3
            plausible: [0,01, 0,5]
            points: 0,5
          - name: zeta
            aliases: [xi]  # The paper writes ξ for it.
            text: Hệ số cánh tay đòn
            formula: 0,5 * (1 + sqrt(1 - 2*alpha_m))
            decimals: 3
            points: 0,5
            mistakes:  # No mistake: the usual ξ, which leads to the same steel.
              - {formula: 1 - sqrt(1 - 2*alpha_m), credit: 100%, feedback: 'Đúng, tính theo chiều cao tương đối ξ.'}
          - name: A_s
            text: Diện tích cốt thép cần thiết
            formula: abs(M) / (zeta * R_s * h_0)
            unit: cm^2
            decimals: 2
            points: 0,5
          - name: A_ch
            symbol: A_s^{ch}
            aliases: [chọn thép, chọn]
            text: Chọn cốt thép
            choose: bars
            unit: cm^2
            decimals: 2
            require:  # All but the first are assumed: the paper only shows its own choice.
              - A_ch >= A_s
              - A_ch <= 1,3 * A_s
              - sum(A_ch.n) >= 2
              - max(A_ch.d) - min(A_ch.d) <= 8 mm
            key: sum(A_ch.n) = 3  # The key takes the least steel, in three bars if it can.
            points: 0,5

  - id: 3
    text: Tính, chọn và bố trí cốt thép đối xứng cho cột chịu nén lệch tâm
    points: 2
    inputs:
      N: {value: 555 kN, text: Lực dọc}
      M: {value: 142 kN*m, text: Mô men}
      b: {value: 25 cm, text: Chiều rộng tiết diện}
      h: {value: 45 cm, text: Chiều cao tiết diện}
      a: {value: 4 cm, text: Khoảng cách từ mép cột đến tâm cốt thép}
      l_0: {value: 350 cm, text: Chiều dài tính toán}
      e_a: {value: 3 cm, text: Độ lệch tâm ngẫu nhiên}
      eta: {value: 1, text: Hệ số uốn dọc khi độ mảnh không quá 8}
      R_sc: {value: 28 kN/cm^2, text: Cường độ chịu nén tính toán của cốt thép}
      xi_R: {value: 0,65, text: Chiều cao tương đối giới hạn của vùng nén}
    steps:
      - name: lambda_h
        aliases: [lambda, lambda_n]
        text: Độ mảnh
        formula: l_0 / h
        decimals: 2
        points: 0,25
      - name: stocky  # A more slender column needs η worked out, which this exam does not ask.
        symbol: Uốn dọc
        cases:
          - {when: lambda_h <= 8, answer: [bỏ qua uốn dọc, bỏ qua]}
          - {answer: phải xét uốn dọc}
      - {name: e_1, text: Độ lệch tâm tĩnh học, formula: M / N, unit: cm, decimals: 2, points: 0,25}
      - {name: e_0, text: Độ lệch tâm ban đầu, formula: max(e_1; e_a), unit: cm, decimals: 2, points: 0,25}
      - {name: h_0, text: Chiều cao làm việc, formula: h - a, unit: cm, decimals: 1}
      - name: zone
        symbol: x
        text: Chiều cao vùng nén và trường hợp tính
        points: 0,25
        values:
          - {name: x, formula: N / (R_b*b), unit: cm, decimals: 2}
          - name: case
            symbol: Trường hợp
            cases:
              - {when: x <= xi_R*h_0, answer: [lệch tâm lớn, LTL]}
              - {answer: [lệch tâm bé, lệch tâm nhỏ, LTB]}
      - {name: deep, symbol: Vùng nén, text: Cốt thép chịu nén đạt cường độ, verdict: x >= 2*a}
      - name: e
        text: Khoảng cách từ lực dọc đến cốt thép chịu kéo
        formula: eta*e_0 + 0,5*h - a
        unit: cm
        decimals: 2
        points: 0,25
      - name: A_s
        aliases: [A'_s]
        text: Diện tích cốt thép mỗi phía
        formula: N * (e - h_0 + 0,5*x) / (R_sc * (h_0 - a))  # For large eccentricity, the only case that the paper treats.
        unit: cm^2
        decimals: 3
        points: 0,25
      - name: mu
        text: Hàm lượng cốt thép
        formula: 2*A_s / (b*h_0)
        unit: '%'
        decimals: 1
        points: 0,25
      - {name: usual, symbol: Hàm lượng, text: Hàm lượng hợp lý, verdict: 0,2% <= mu <= 3%}  # The limits are assumed.
      - name: A_ch
        symbol: A_s^{ch}
        aliases: [chọn thép, chọn]
        text: Chọn cốt thép mỗi phía
        choose: bars
        unit: cm^2
        decimals: 2
        require:  # All but the first are assumed.
          - A_ch >= A_s
          - A_ch <= 1,3 * A_s
          - sum(A_ch.n) >= 2
          - min(A_ch.d) >= 16 mm
          - max(A_ch.d) - min(A_ch.d) <= 8 mm
        key: sum(A_ch.n) = 3
        points: 0,25

tests:
  - name: Làm tròn α_m
    answers: {1.xi: 0,111, 1.alpha_m: 0,105, 1.M_gh: 502,03, 1.check: đảm bảo}
    total: 0,75
  - name: Kết luận theo số của chính mình
    answers: {1.M_gh: 450, 1.check: không đạt}
    expect: {1.M_gh: wrong, 1.check: follow_through}
  - name: Chọn thép khác đáp án
    answers: {2.A_ch: 2d22 + 2d20, 3.A_ch: 2Ø20}
    expect: {2.A_ch: correct, 3.A_ch: wrong}
