import {ganttChart} from "./gantt/picture.js";
import {rosterGrid} from "./roster/picture.js";
import {routeMap} from "./routes/picture.js";
import {weekGrid} from "./week/picture.js";

/**
 * The pictures of particular kinds of problem. The first that fits a job is drawn; with none, its values are.
 *
 * A picture is `{title, fits(context), draw(context)}`, and `draw` returns an element. It is called again whenever
 * there is a better solution, and when the job ends. An element that had the focus keeps it if it has an id.
 * A Frame (frame.js) gives a picture its editing, re-planning and printing.
 *
 * The context:
 * - `job`, `request`, `result`: as the API gives them. `result.solution` may be null.
 * - `readOnly`: it is only to be looked at, as in a comparison.
 * - `memory`: an object for the picture's own state. It lasts through redrawing and `open`. Its `now` holds for every re-plan.
 * - `open(id)`: shows another job of the same line.
 * - `showEdited({count, verdict})`: has the rest of the page speak of the plan as it is edited, or with null of the job.
 * - `narrow({teacher: "t1"})`: says whose part is on view, so that downloads offer it.
 * - `onPoint(listener)`: the listener is given a violation or a member of the conflict, when the user picks it in the
 *   list under the picture.
 */
export const pictures = [weekGrid, rosterGrid, ganttChart, routeMap];
