export const EXIT = { done: 0, limitBroken: 1, badInput: 2, tooLittleData: 3 } as const;
