"""Every colour and type size of the window, in light and dark.

Widgets that paint themselves read `current()` as they paint. The rest take their look from the
style sheet, by object name or by the `role` property that `controls` sets.
"""

from dataclasses import asdict, dataclass
from pathlib import Path
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from scarab import resources

ICONS = Path(resources.__file__).parent / "icons"
PAGE_MATH = 25  # type sizes, in pixels
SMALL_MATH = 19
PAGE_TEXT = 19
HEADINGS = (33, 26, 22)
GUTTER = 44  # holds a step's number
_INTERFACE_FONTS = ("Segoe UI", "Inter", "Noto Sans", "Cantarell")


@dataclass(frozen=True)
class Theme:
    page: str
    side: str
    raised: str
    ink: str
    muted: str
    hairline: str
    hover: str
    accent: str
    selection: str
    tint: str  # under the part that a step changed
    error: str


LIGHT = Theme(
    page="#fffefb",
    side="#f6f5f0",
    raised="#ffffff",
    ink="#1b1c20",
    muted="#6a6d74",
    hairline="#e4e2da",
    hover="#eae9e2",
    accent="#0b746f",
    selection="#cbe7e3",
    tint="#fbf1d3",
    error="#b3362b",
)
DARK = Theme(
    page="#1c1e21",
    side="#16181a",
    raised="#26292d",
    ink="#ebe9e4",
    muted="#999da5",
    hairline="#303338",
    hover="#2c3035",
    accent="#5ccfc3",
    selection="#20504e",
    tint="#3b3522",
    error="#f28f84",
)

_STYLE = Template("""
QMainWindow, #side { background: $side; }
#page { background: $page; }
QScrollArea { border: none; background: transparent; }
QLabel { color: $ink; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="caption"] { color: $muted; font-size: 12px; }
QLabel[role="heading"] { color: $muted; font-size: 12px; font-weight: 600; }
QLabel[role="action"] { color: $accent; font-weight: 500; }
QLabel[role="error"] { color: $error; }
QPushButton { color: $ink; background: $raised; border: 1px solid $hairline;
    border-radius: 6px; padding: 4px 14px; outline: none; }
QPushButton:hover, QPushButton:focus { border-color: $accent; }
QPushButton[role="primary"] { color: $page; background: $accent; border-color: $accent; }
QPushButton[role="primary"]:focus { border-color: $ink; }
QPushButton[role="link"], QPushButton[role="quiet"] { background: transparent;
    border-color: transparent; padding: 2px 6px; font-size: 12px; color: $accent; }
QPushButton[role="quiet"] { color: $muted; }
QPushButton[role="link"]:hover, QPushButton[role="link"]:focus,
QPushButton[role="quiet"]:hover, QPushButton[role="quiet"]:focus { background: $hover; }
QMenuBar { background: $side; color: $ink; border-bottom: 1px solid $hairline; padding: 3px 8px; }
QMenuBar::item { padding: 5px 10px; border-radius: 5px; background: transparent; }
QMenuBar::item:selected { background: $hover; }
QMenu { background: $raised; color: $ink; border: 1px solid $hairline; padding: 5px; }
QMenu::item { padding: 6px 22px 6px 12px; border-radius: 5px; }
QMenu::item:selected { background: $hover; }
QMenu::item:disabled { color: $muted; }
QMenu::separator { height: 1px; background: $hairline; margin: 5px 6px; }
QStatusBar { background: $side; border-top: 1px solid $hairline; }
QStatusBar::item { border: none; }
QSplitter::handle, #hairline { background: $hairline; }
QTabWidget::pane { border: none; }
QTabWidget::tab-bar { left: 12px; }
QTabBar { outline: none; }
QTabBar::tab { color: $muted; background: transparent; font-size: 12px; font-weight: 600;
    padding: 16px 0 6px 0; margin: 0 8px; border-bottom: 2px solid transparent; }
QTabBar::tab:selected { color: $ink; border-bottom-color: $accent; }
QTabBar::tab:only-one { color: $muted; border-bottom-color: transparent; }
QScrollBar { background: transparent; width: 10px; height: 10px; }
QScrollBar::handle { background: $hairline; border-radius: 3px; margin: 2px;
    min-height: 32px; min-width: 6px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }
QToolTip { background: $raised; color: $ink; border: 1px solid $hairline; padding: 4px 6px; }
#search { background: $raised; border: 1px solid $muted; }
#search QLineEdit { background: transparent; border: none; border-bottom: 1px solid $hairline;
    padding: 10px 8px; font-size: 16px; }
#search QTreeWidget { background: transparent; border: none; outline: none; }
#search QTreeWidget::item { padding: 7px 6px; border: none; }
#search QTreeWidget::item:selected { background: $selection; color: $ink; }
#card { background: $raised; border: 1px solid $accent; border-radius: 8px; }
#editing { background: $raised; border: 1px solid $accent; border-radius: 6px; }
#notice { background: $tint; border-bottom: 1px solid $hairline; }
#strip { background: $side; border-bottom: 1px solid $hairline; }
QLineEdit, QAbstractSpinBox, QComboBox { color: $ink; background: $raised; padding: 4px 8px;
    border: 1px solid $hairline; border-radius: 6px;
    selection-background-color: $selection; selection-color: $ink; }
QLineEdit:focus, QAbstractSpinBox:focus, QComboBox:focus, QComboBox:hover { border-color: $accent; }
QLineEdit:disabled, QAbstractSpinBox:disabled, QComboBox:disabled, QCheckBox:disabled {
    color: $muted; }
QPushButton:disabled, QPushButton[role="primary"]:disabled { color: $muted; background: $hover;
    border-color: $hover; }
QPushButton[role="link"]:disabled, QPushButton[role="quiet"]:disabled { background: transparent;
    border-color: transparent; }
QScrollBar::handle:disabled { background: transparent; }
QComboBox { combobox-popup: 0; }
QComboBox::drop-down, QAbstractSpinBox::up-button, QAbstractSpinBox::down-button {
    border: none; width: 20px; }
QComboBox::down-arrow, QAbstractSpinBox::down-arrow { image: url("$icons/down.svg"); }
QAbstractSpinBox::up-arrow { image: url("$icons/up.svg"); }
QComboBox QAbstractItemView { color: $ink; background: $raised; border: 1px solid $hairline;
    outline: none; selection-background-color: $selection; selection-color: $ink; }
QCheckBox { color: $ink; spacing: 8px; outline: none; }
QCheckBox::indicator { width: 14px; height: 14px; background: $raised;
    border: 1px solid $muted; border-radius: 4px; }
QCheckBox::indicator:checked { background: $selection; border-color: $accent;
    image: url("$icons/tick.svg"); }
QCheckBox:focus { color: $accent; }
QCheckBox::indicator:hover, QCheckBox::indicator:focus { border-color: $accent; }
QSlider { min-height: 18px; }
QSlider::groove:horizontal { height: 4px; background: $hairline; border-radius: 2px; }
QSlider::handle:horizontal { width: 12px; margin: -5px 0; background: $accent;
    border: 1px solid $accent; border-radius: 7px; }
QSlider::handle:horizontal:focus { border-color: $ink; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QFileDialog #stackedWidget { min-width: 700px; min-height: 320px; }
QFileDialog QHeaderView { qproperty-minimumSectionSize: 135; }
QFileDialog #sidebar { min-width: 130px; }
QFileDialog QAbstractItemView { border: 1px solid $hairline;
    selection-background-color: $selection; selection-color: $ink; }
QFileDialog { backward-icon: url("$icons/back.svg"); forward-icon: url("$icons/forward.svg");
    filedialog-parent-directory-icon: url("$icons/parent.svg");
    filedialog-new-directory-icon: url("$icons/new-folder.svg");
    filedialog-listview-icon: url("$icons/list.svg");
    filedialog-detailedview-icon: url("$icons/details.svg"); }
#field { background: $page; border: 1px solid $hairline; border-radius: 6px; }
""")

_current = LIGHT


def current() -> Theme:
    return _current


def of_system() -> Theme:
    return DARK if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT


def apply(theme: Theme) -> None:
    global _current
    _current = theme
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    sheet = _STYLE.substitute(asdict(theme), icons=ICONS.as_posix())
    if application.styleSheet() == sheet:
        return
    if not application.styleSheet():
        application.setStyle("Fusion")
        QIcon.setFallbackSearchPaths([str(ICONS)])  # for a desktop that has no icons of its own
        application.setFont(_interface_font(application.font()))
    application.setPalette(_palette(theme))
    application.setStyleSheet(sheet)


def _interface_font(system: QFont) -> QFont:
    font = QFont(system)
    if system.family() in ("Sans Serif", "DejaVu Sans"):  # the desktop has named no font
        font.setFamily(next(filter(QFontDatabase.hasFamily, _INTERFACE_FONTS), system.family()))
        font.setPixelSize(13)
    return font


def _palette(theme: Theme) -> QPalette:
    palette = QPalette(QColor(theme.side))
    role = QPalette.ColorRole
    for colour, roles in (
        (theme.side, [role.Window, role.Button, role.AlternateBase]),
        (theme.page, [role.Base, role.HighlightedText]),
        (theme.ink, [role.Text, role.WindowText, role.ButtonText]),
        (theme.muted, [role.PlaceholderText]),
        (theme.hairline, [role.Mid]),
        (theme.accent, [role.Accent, role.Link, role.Highlight]),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    return palette
