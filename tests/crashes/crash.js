// Reads a line, says that it is saved, and then fails in the way that its argument names.
process.stdin.once("data", () => {
  console.log("Saved");
  if (process.argv[2] === "rejection") Promise.reject(new Error("planted"));
  else throw new TypeError("planted");
});
