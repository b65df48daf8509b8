"""A small SVG chart with a logarithmic time axis; enough for the two plots, with nothing to install."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

Point = tuple[float, float]

_SIDE = 360
_LEFT, _TOP, _RIGHT, _BOTTOM = 70, 40, 190, 55
_COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#777777")


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    logarithmic: bool

    def fraction(self, value: float) -> float:
        value = min(max(value, self.low), self.high)
        if self.logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def ticks(self) -> list[float]:
        if self.logarithmic:
            powers = range(math.ceil(math.log10(self.low)), math.floor(math.log10(self.high)) + 1)
            return [10.0**power for power in powers]
        unit = 10 ** max(0, math.floor(math.log10(self.high)) - 1)
        step = next(unit * factor for factor in (1, 2, 5, 10, 20) if self.high / (unit * factor) <= 8)
        return list(range(0, int(self.high) + 1, step))


class Chart:
    def __init__(self, title: str, horizontal: Axis, vertical: Axis) -> None:
        self._horizontal, self._vertical = horizontal, vertical
        self._elements: list[str] = []
        self._series = 0
        self._text(_LEFT + _SIDE / 2, _TOP - 15, title, 'text-anchor="middle" font-weight="bold"')
        self._draw_axes()

    def add_curve(self, name: str, points: Sequence[Point]) -> None:
        self._line(points, f'stroke="{self._add_to_legend(name)}" stroke-width="2"')

    def add_dots(self, name: str, points: Sequence[Point]) -> None:
        colour = self._add_to_legend(name)
        for x, y in map(self._place, points):
            self._elements.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.5" fill="{colour}" opacity="0.6"/>')

    def add_guide(self, start: Point, end: Point) -> None:
        self._line([start, end], 'stroke="#555" stroke-dasharray="4"')

    def render(self) -> str:
        size = f'width="{_LEFT + _SIDE + _RIGHT}" height="{_TOP + _SIDE + _BOTTOM}"'
        opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
        return "\n".join([opening, f'<rect {size} fill="white"/>', *self._elements, "</svg>\n"])

    def _draw_axes(self) -> None:
        horizontal, vertical = self._horizontal, self._vertical
        for tick in horizontal.ticks():
            self._line([(tick, vertical.low), (tick, vertical.high)], 'stroke="#ddd"')
            self._text(self._place((tick, vertical.low))[0], _TOP + _SIDE + 18, f"{tick:g}", 'text-anchor="middle"')
        for tick in vertical.ticks():
            self._line([(horizontal.low, tick), (horizontal.high, tick)], 'stroke="#ddd"')
            self._text(_LEFT - 6, self._place((horizontal.low, tick))[1] + 4, f"{tick:g}", 'text-anchor="end"')
        frame = f'<rect x="{_LEFT}" y="{_TOP}" width="{_SIDE}" height="{_SIDE}" fill="none" stroke="#555"/>'
        self._elements.append(frame)
        self._text(_LEFT + _SIDE / 2, _TOP + _SIDE + 42, horizontal.title, 'text-anchor="middle"')
        self._text(-(_TOP + _SIDE / 2), 18, vertical.title, 'text-anchor="middle" transform="rotate(-90)"')

    def _add_to_legend(self, name: str) -> str:
        colour = _COLOURS[self._series % len(_COLOURS)]
        self._series += 1
        self._text(_LEFT + _SIDE + 15, _TOP + 18 * self._series, name, f'fill="{colour}"')
        return colour

    def _place(self, point: Point) -> Point:
        x, y = point
        return _LEFT + _SIDE * self._horizontal.fraction(x), _TOP + _SIDE * (1 - self._vertical.fraction(y))

    def _line(self, points: Sequence[Point], style: str) -> None:
        places = " ".join(f"{x:.1f},{y:.1f}" for x, y in map(self._place, points))
        self._elements.append(f'<polyline points="{places}" fill="none" {style}/>')

    def _text(self, x: float, y: float, text: str, style: str) -> None:
        self._elements.append(f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(text)}</text>')
