/** A place on the plane. */
export class Point {
  constructor(
    public x = 0,
    public y = 0,
  ) {}

  /** Euclidean distance to another point. */
  distanceTo(other: Point): number {
    return Math.hypot(this.x - other.x, this.y - other.y);
  }
}

export class Shape {
  centre = new Point();

  constructor(public name: string) {}

  /** Moves it, and keeps its size. */
  moveBy(dx: number, dy = 0): this {
    this.centre = new Point(this.centre.x + dx, this.centre.y + dy);
    return this;
  }
}

export class Circle extends Shape {
  #history: number[] = [];

  constructor(
    name: string,
    public radius: number,
  ) {
    super(name);
  }

  get area(): number {
    return Math.PI * this.radius ** 2;
  }

  /** Grows it in place. */
  scale(factor: number = 2): Circle {
    this.#history.push(this.radius);
    this.radius *= factor;
    return this;
  }
}
