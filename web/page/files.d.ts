// The bundler gives each of these files as its text.
declare module "*.lam" { const text: string; export default text; }
declare module "*.esc" { const text: string; export default text; }
declare module "*.md" { const text: string; export default text; }
