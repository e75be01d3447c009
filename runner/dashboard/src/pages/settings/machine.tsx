export const MachineSettings = () => null;
