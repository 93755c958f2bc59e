declare module "nerdamer/all.min.js" {
  const nerdamer: {
    (expression: string): { text(format: "fractions"): string };
    flush(): void;
  };
  export default nerdamer;
}
