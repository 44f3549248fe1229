// Power against cost as SVG. The points are numbered, since their names would overlap.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "boolmatch/theorems.hpp"

namespace boolmatch {
namespace {

constexpr double left = 70;
constexpr double right = 590;
constexpr double top = 70;
constexpr double bottom = 470;
constexpr double legend_left = 640;
constexpr double legend_step = 18;

std::string text(double x, double y, std::string_view words, std::string_view style = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, style,
                     xml_text(words));
}

std::string grid_line(double x1, double y1, double x2, double y2) {
  return fmt::format("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" stroke=\"#ddd\"/>\n", x1, y1, x2,
                     y2);
}

std::string marker(double x, double y, std::size_t number, bool leads) {
  return fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"8\" fill=\"{}\" stroke=\"white\"/>\n",
                     x, y, leads ? "#0072b2" : "#888") +
         text(x, y + 3.5, std::to_string(number),
              R"(text-anchor="middle" font-size="10" fill="white")");
}

double log_nanoseconds(const SignaturePower& power) {
  return std::log10(std::max(1.0, power.seconds * 1e9));
}

}  // namespace

std::string power_plot(const TheoremReport& report) {
  require(!report.powers.empty(), "power_plot", "a report with powers");
  std::vector<SignaturePower> powers = report.powers;
  std::ranges::stable_sort(powers, std::greater(), &SignaturePower::told_apart);
  const auto [cheapest, dearest] = std::ranges::minmax(powers, {}, &SignaturePower::seconds);
  const int first = static_cast<int>(log_nanoseconds(cheapest));
  const int last = static_cast<int>(log_nanoseconds(dearest)) + 1;
  const auto x_of = [&](double log) {
    return left + (right - left) * (log - first) / (last - first);
  };
  const auto y_of = [](double share) { return bottom - (bottom - top) * share; };
  constexpr std::string_view centred = R"(text-anchor="middle")";

  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"960\" height=\"{}\" "
      "font-family=\"sans-serif\" font-size=\"13\" fill=\"#222\">\n"
      "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n",
      std::max(bottom, top + legend_step * static_cast<double>(powers.size())) + 60);
  svg += text(left, 28, fmt::format("Share of {} classes told apart, against cost", report.classes),
              R"(font-size="17" font-weight="bold")");
  svg += text(left, 48, "Blue: no cheaper signature tells as many apart");
  for (int percent = 0; percent <= 100; percent += 25) {
    const double y = y_of(percent / 100.0);
    svg += grid_line(left, y, right, y);
    svg += text(left - 12, y + 4, fmt::format("{}%", percent), R"(text-anchor="end")");
  }
  for (int decade = first; decade <= last; ++decade) {
    const int unit = std::min(decade / 3, 3);
    svg += grid_line(x_of(decade), top, x_of(decade), bottom);
    svg += text(x_of(decade), bottom + 24,
                fmt::format("{:.0f} {}", std::pow(10, decade - 3 * unit),
                            std::array{"ns", "µs", "ms", "s"}[unit]),
                centred);
  }
  svg += text((left + right) / 2, bottom + 46, "time a function", centred);
  for (std::size_t p = powers.size(); p-- > 0;) {
    const SignaturePower& power = powers[p];
    const bool leads = std::ranges::none_of(powers, [&](const SignaturePower& other) {
      return other.seconds < power.seconds && other.told_apart >= power.told_apart;
    });
    const double share = power.told_apart / static_cast<double>(report.classes);
    const double row = top + legend_step * static_cast<double>(p);
    svg += marker(x_of(log_nanoseconds(power)), y_of(share), p + 1, leads);
    svg += marker(legend_left, row, p + 1, leads);
    svg +=
        text(legend_left + 14, row + 4, fmt::format("{}: {}", power.signature, power.told_apart));
  }
  return svg + "</svg>\n";
}

}  // namespace boolmatch
