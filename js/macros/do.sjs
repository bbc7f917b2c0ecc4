// `do { statements }` is an expression wherever a template wrote the `do`. A loop stays a loop.

let do = macro { rule {} => { do } }
export { do };
