declare module "nerdamer/all.min.js" {
  const nerdamer: {
    (expression: string): { text(format: "fractions"): string };
    flush(): void;
    getCore(): { Symbol: { prototype: { clone: (...args: unknown[]) => unknown } }; Settings: object };
  };
  export default nerdamer;
}
