/** The floor for any search of a tree: the pages on the paths from the root to the items that it reports. */
import type { Id, Meter, Neighbor, TreeIndex, TreeNode } from 'hinterland';

export class AnswerPaths<V> {
  readonly #rootPath: number[] = [];
  readonly #paths = new Map<Id, readonly number[]>();

  constructor(tree: TreeIndex<V>) {
    this.#record(tree.root(recorder(this.#rootPath)), this.#rootPath);
  }

  /** The root counts even for an empty answer, since no search can do without it. */
  pagesTo(answer: readonly Neighbor[]): number {
    return new Set([...this.#rootPath, ...answer.flatMap(({ id }) => this.#paths.get(id) ?? [])]).size;
  }

  #record(node: TreeNode<V>, path: readonly number[]): void {
    for (let entry = 0; entry < node.length; entry++) {
      if (node.isLeaf) {
        this.#paths.set(node.id(entry), path);
      } else {
        const longer = path.slice();
        this.#record(node.child(entry, recorder(longer)), longer);
      }
    }
  }
}

function recorder(pages: number[]): Meter {
  return { countPage: (page) => void pages.push(page), countDistances() {} };
}
