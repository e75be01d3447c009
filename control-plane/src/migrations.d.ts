declare module '*/migrations.js' {
  const bundle: {
    journal: { entries: { idx: number; when: number; tag: string; breakpoints: boolean }[] };
    migrations: Record<string, string>;
  };
  export default bundle;
}
