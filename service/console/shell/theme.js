// The theme follows the system's until the user chooses.

const CHOICE = "arcwise.theme";

export function offerThemes(button) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (localStorage.getItem(CHOICE) ?? (system.matches ? "dark" : "light")) === "dark";
  const apply = () => {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    button.ariaPressed = isDark();
  };
  button.addEventListener("click", () => {
    if (isDark() === system.matches) localStorage.setItem(CHOICE, isDark() ? "light" : "dark");
    else localStorage.removeItem(CHOICE);
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}
