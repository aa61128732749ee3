export class Money {
  #cents;

  constructor(euros) {
    this.#cents = Math.round(euros * 100);
  }

  toString() {
    return `€${(this.#cents / 100).toFixed(2)}`;
  }
}

class Account {
  constructor(owner) {
    this.owner = owner;
  }

  /**
   * Ends it for good.
   * @param {string} reason
   */
  close(reason) {
    this.closedFor = reason;
  }
}

class Wallet extends Account {
  #balance = 40;

  get isEmpty() {
    return this.#balance === 0;
  }

  /**
   * Takes money out.
   * @param {number} euros
   * @returns {Money}
   */
  pay(euros) {
    this.#balance -= euros;
    return new Money(euros);
  }
}

export const wallet = new Wallet('Ada');

export const order = {
  id: 7,
  lines: [
    { sku: 'tea', price: new Money(4.5), tax: { rate: 0.07 } },
    { sku: 'mug', price: new Money(12), tax: { rate: 0.19 } },
  ],
  to: { address: { city: 'Oslo', geo: [59.9, 10.7] } },
};
