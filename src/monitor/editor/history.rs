//! The plot of the loudness since the last reset, against the target.

use egui::{Align2, Mesh, Pos2, Rect, Role, Sense, Shape, Stroke, Ui, WidgetInfo, lerp, pos2, vec2};
use periphon_core::loudness::Lufs;

use super::context::FrameContext;
use crate::monitor::telemetry::{HISTORY_STEP, Point};
use crate::ui::theme;

/// The plot reaches so many LU above the target, and so many below.
const ABOVE: f64 = 9.0;
const BELOW: f64 = 18.0;
/// The LU between the lines of the grid.
const GRID: f64 = 9.0;
/// In seconds. The plot is at least this wide, and is squeezed as the history grows.
const SHORTEST_SPAN: f64 = 60.0;
const SCALE_WIDTH: f32 = 30.0;

pub fn show(ui: &mut Ui, cx: &FrameContext) {
    let area = ui.max_rect();
    let plot = Rect::from_min_max(area.min + vec2(SCALE_WIDTH, 2.0), area.max - vec2(0.0, 15.0));
    let target = cx.controls.target;
    let y = |loudness: f64| {
        lerp(plot.bottom()..=plot.top(), ((loudness - target + BELOW) / (ABOVE + BELOW)).clamp(0.0, 1.0) as f32)
    };
    let painter = ui.painter();
    painter.rect_filled(plot, theme::RADIUS, theme::BACKDROP);
    for level in [-2.0, -1.0, 0.0, 1.0].map(|line| target + line * GRID) {
        let colour = if level == target { theme::WARNING } else { theme::FAINT };
        painter.text(
            pos2(plot.left() - 5.0, y(level)),
            Align2::RIGHT_CENTER,
            format!("{level:.0}"),
            theme::SMALL,
            colour,
        );
    }
    painter.hline(plot.x_range(), y(target - GRID), Stroke::new(1.0, theme::RAISED));

    let points: Vec<Point> = cx.state.telemetry.history().collect();
    let span = (points.len() as f64 * HISTORY_STEP).max(SHORTEST_SPAN);
    let x = |seconds: f64| lerp(plot.x_range(), (seconds / span) as f32);
    // One vertex for each column of points, at the loudest of those in it.
    let per_column = (span / HISTORY_STEP / f64::from(plot.width())).ceil().max(1.0) as usize;
    let curve = |value: fn(&Point) -> Lufs| -> Vec<Pos2> {
        let vertex = |(index, column): (usize, &[Point])| {
            let loudest = column.iter().map(|point| value(point).0).fold(f64::NEG_INFINITY, f64::max);
            pos2(x((index * per_column) as f64 * HISTORY_STEP), y(loudest))
        };
        points.chunks(per_column).enumerate().map(vertex).collect()
    };
    let mut momentary = Mesh::default();
    for (index, top) in (0..).zip(curve(|point| point.momentary)) {
        momentary.colored_vertex(top, theme::SELECTED);
        momentary.colored_vertex(pos2(top.x, plot.bottom()), theme::SELECTED.gamma_multiply(0.35));
        if index > 0 {
            momentary.add_triangle(2 * index - 2, 2 * index - 1, 2 * index);
            momentary.add_triangle(2 * index - 1, 2 * index, 2 * index + 1);
        }
    }
    painter.add(momentary);
    painter.add(Shape::line(curve(|point| point.short_term), Stroke::new(1.5, theme::ACCENT)));
    let ends = [pos2(plot.left(), y(target)), pos2(plot.right(), y(target))];
    painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, theme::WARNING.gamma_multiply(0.8)), 5.0, 4.0));

    let step = [15, 30, 60, 120, 300].into_iter().find(|&step| span / step as f64 <= 7.0).unwrap_or(300);
    for seconds in (0..(0.96 * span) as usize).step_by(step) {
        let at = pos2(x(seconds as f64), plot.bottom() + 2.0);
        painter.text(at, Align2::LEFT_TOP, format!("{}:{:02}", seconds / 60, seconds % 60), theme::SMALL, theme::FAINT);
    }
    let response = ui.interact(plot, ui.scope_id().with("history"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Loudness history"));
    response.on_hover_text("The line is the short-term loudness, the area the momentary, and the dashes the target");
}
