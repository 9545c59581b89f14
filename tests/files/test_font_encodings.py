import pytest

from grader.files.decoding import decode, decode_with_guess
from grader.files.font_conversion import FontText, convert_pieces

SAMPLES = [
    ("TCVN3 (ABC)", "Hä vµ tªn;Líp\nNguyÔn Ph\xad¬ng Th¶o;K66", "Họ và tên;Lớp\nNguyễn Phương Thảo;K66"),
    ("TCVN3 (ABC)", "1c = ®¹t", "1c = đạt"),
    ("TCVN3 (ABC)", "kh«ng tháa m·n", "không thỏa mãn"),
    ("TCVN3 (ABC)", "DANH S¸CH SINH VI£N\n§ç Ngäc ¸nh", "DANH SÁCH SINH VIÊN\nĐỗ Ngọc Ánh"),
    ("TCVN3 (ABC)", "C©u1: t×m chiÒu cao h×nh", "Câu1: tìm chiều cao hình"),
    ("VNI", "Hoï vaø teân,Lôùp\nÑaëng Thò Höôøng,K66", "Họ và tên,Lớp\nĐặng Thị Hường,K66"),
    ("VNI", "1c = khoâng ñaït", "1c = không đạt"),
    ("VNI", "NGUYEÃN VAÊN ÑÖÙC", "NGUYỄN VĂN ĐỨC"),
    ("VNI", "Leâ Vaên,Hoàng\nY Kroâng,Nieâ", "Lê Văn,Hồng\nY Krông,Niê"),
]


@pytest.mark.parametrize("saved_as", ["cp1252", "utf-8", "utf-16"])
@pytest.mark.parametrize(("name", "stored", "text"), SAMPLES)
def test_text_in_a_font_encoding_is_converted_and_the_guess_is_named(name, stored, text, saved_as):
    assert decode_with_guess(stored.encode(saved_as)) == (text, name)


@pytest.mark.parametrize("saved_as", ["cp1252", "utf-8"])
@pytest.mark.parametrize(("stored", "text"), [("§\xadêng kÝnh thÐp", "Đường kính thép"), ("Ñöôøng kính", "Đường kính")])
def test_symbols_survive_among_converted_words(stored, text, saved_as):
    symbols = " Ø16, 3 µm, µ = 0,3; A = b×a = 2×3 m², 15°, M = 5 N·m, 7 kN·m, 1÷2"
    assert decode((stored + symbols).encode(saved_as)) == text + symbols


@pytest.mark.parametrize("saved_as", ["cp1252", "utf-8"])
@pytest.mark.parametrize(
    "text",
    [
        "Loïc a trouvé où le coût est « très élevé »",
        "Die Größe »s« für Träger: Müller, Köhler",
        "¡Sí! Mª Núñez aún no midió el 1º ángulo",
        "Han må vente på å gå",
        "d = 5 µm; A = m×n; Ø20; M = 3 N·m; 20 £m",
    ],
)
def test_western_text_is_left_alone(text, saved_as):
    assert decode(text.encode(saved_as)) == text


def test_vietnamese_that_needs_no_special_letter_is_left_alone():
    text = "Lê Hoàng Toán,Tô Hoà,Võ Bá Tùng,có"
    assert decode_with_guess(text.encode()) == (text, "")


def test_a_list_pasted_together_is_converted_row_by_row():
    stored = "Trần Văn,Hoàng\nTraàn Vaên,Hoàng\nTrÇn V¨n,Hïng\nLê Bá,Tùng"
    assert decode(stored.encode()) == "Trần Văn,Hoàng\nTrần Văn,Hồng\nTrần Văn,Hùng\nLê Bá,Tùng"


def test_a_font_settles_what_reads_either_way_unless_the_text_in_it_is_unicode():
    def texts(*pieces):
        return [result.text for result in convert_pieces(pieces)]

    assert texts(FontText("Líp", 1, ".VnTime"), FontText("Líp", 1, "Arial")) == ["Lớp", "Líp"]
    assert texts(FontText("Trần Thị", 1, ".VnTime"), FontText("Lê", 2, ".VnTime")) == ["Trần Thị", "Lê"]


@pytest.mark.parametrize(
    ("data", "guess"), [(b"15\xb0", "Windows-1252"), (b"\xf0a\xf2t", "Windows-1258"), ("15°".encode(), "")]
)
def test_a_code_page_is_named_only_when_it_was_guessed(data, guess):
    assert decode_with_guess(data).guess == guess
