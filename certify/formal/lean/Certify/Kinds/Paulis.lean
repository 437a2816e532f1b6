import Certify.Reduction

/-! Commutation of Pauli operators as an inner product, and their problem with three columns for each qubit. -/
namespace Certify.Paulis
open Spec Products
variable {n : Nat} {A B : Matrix (2 * n)} {p q : BitVec (2 * n)}

theorem anticommute_comm (p q : BitVec (2 * n)) : anticommute p q = anticommute q p := by
  rw [anticommute, anticommute, Bool.xor_comm, dot_comm, dot_comm (xPart p)]

theorem anticommute_xor (p q r : BitVec (2 * n)) : anticommute (p ^^^ q) r = (anticommute p r ^^ anticommute q r) := by
  simp only [anticommute, xPart, zPart, BitVec.extractLsb'_xor, dot_xor_left]
  xor_rfl

@[simp] theorem anticommute_zero (p : BitVec (2 * n)) : anticommute 0#(2 * n) p = false := by
  simpa using anticommute_xor 0 0 p

theorem commutes_symm (commute : ∀ p ∈ A, Commutes B p) : ∀ p ∈ B, Commutes A p :=
  fun b inB a inA => anticommute_comm b a ▸ commute a inA b inB

theorem commutes_with_span (commute : Commutes A p) (inside : RowSpace A q) : anticommute q p = false :=
  inside.induct (P := (anticommute · p = false)) (by simp) commute (by simp +contextual [anticommute_xor])

theorem span_commutes (inside : RowSpace A p) (commute : ∀ p ∈ A, Commutes B p) : Commutes B p :=
  fun b inB => anticommute_comm p b ▸ commutes_with_span (commutes_symm commute b inB) inside

theorem commutes_xor (first : Commutes A p) (second : Commutes A q) : Commutes A (p ^^^ q) :=
  span_commutes (A := [p, q]) ⟨_, .refl _, by simp⟩ (by simp [first, second])

/-- No product of a canonical basis commutes with all of it, but the identity. -/
theorem eq_zero_of_canonical {k : Nat} (canonical : Canonical k A B) (inside : RowSpace (A ++ B) p)
    (commute : Commutes (A ++ B) p) : p = 0#(2 * n) := by
  obtain ⟨paired, withinA, withinB⟩ := canonical
  have ⟨withA, withB⟩ := List.forall_mem_append.mp commute
  obtain ⟨a, inA, inB⟩ := inside.split
  obtain rfl : a = 0 := paired.eq_zero anticommute_xor inA fun row member => by
    simpa [anticommute_comm row] using commutes_xor withB (span_commutes inB withinB) row member
  exact (paired.symm anticommute_comm).eq_zero anticommute_xor (by simpa using inB) fun row member =>
    anticommute_comm row p ▸ withA row member

/-! ## Swapping X and Z turns commutation into the inner product -/

def swapPlace (n place : Nat) : Nat :=
  bif Nat.blt place n then n + place else bif Nat.blt place (2 * n) then place - n else place

def swap (n : Nat) (rows : Rows) : Rows := rows.map (·.map (swapPlace n))

theorem anticommute_twoPow (place : Nat) (p : BitVec (2 * n)) :
    anticommute (BitVec.twoPow (2 * n) place) p = p.getLsbD (swapPlace n place) := by
  rw [anticommute, dot_single place, dot_single (place - n)] <;>
    simp only [xPart, zPart, swapPlace, BitVec.getLsbD_extractLsb', BitVec.getLsbD_twoPow, Bool.cond_eq_ite,
      Nat.blt_eq, Nat.zero_add] <;>
    grind [BitVec.lt_of_getLsbD]

theorem anticommute_vector (row : Row) (p : BitVec (2 * n)) :
    anticommute (vector (2 * n) row) p = dot (vector (2 * n) (row.map (swapPlace n))) p := by
  rw [dot_vector]
  induction row <;> simp_all [vector_cons, anticommute_xor, anticommute_twoPow]

theorem kernel_swap {rows : Rows} : Kernel (matrix (2 * n) (swap n rows)) p ↔ Commutes (matrix (2 * n) rows) p := by
  simp only [Kernel, Commutes, matrix, swap, List.forall_mem_map, anticommute_vector]

def commute (n : Nat) (A B : Rows) : Bool := orthogonal (2 * n) A (swap n B)

theorem of_commute {A B : Rows} (checked : commute n A B = true) :
    ∀ p ∈ matrix (2 * n) A, Commutes (matrix (2 * n) B) p :=
  fun p member => kernel_swap.mp (of_orthogonal checked p member)

def canonical (n k : Nat) (X Z : Rows) : Bool := paired (2 * n) k (swap n X) Z && commute n X X && commute n Z Z

theorem of_canonical {k : Nat} {X Z : Rows} (checked : canonical n k X Z = true) :
    Canonical k (matrix (2 * n) X) (matrix (2 * n) Z) := by
  simp only [canonical, Bool.and_eq_true] at checked
  obtain ⟨lengthX, lengthZ, unit⟩ := of_paired checked.1.1
  obtain rfl : X.length = k := by simpa [swap] using lengthX
  refine ⟨⟨by simp, lengthZ, fun i inX j inZ => ?_⟩, of_commute checked.1.2, of_commute checked.2⟩
  rw [← unit i inX j inZ]
  simp [matrix, swap, inX, anticommute_vector]

/-! ## Columns 3q, 3q + 1 and 3q + 2 are X, Y and Z on qubit q -/

def columnsOfPlace (n place : Nat) : Row :=
  bif Nat.blt place n then [3 * place + 1, 3 * place + 2]
  else bif Nat.blt place (2 * n) then [3 * (place - n), 3 * (place - n) + 1] else []

/-- For each Pauli, the columns that anticommute with it. -/
def problemRows (n : Nat) (paulis : Rows) : Rows := paulis.map fun pauli => tidy (pauli.flatMap (columnsOfPlace n))

/-- `p` is the product of the columns of `v`. -/
def IsProduct (v : BitVec (3 * n)) (p : BitVec (2 * n)) : Prop :=
  ∀ qubit < n, p.getLsbD qubit = (v.getLsbD (3 * qubit) ^^ v.getLsbD (3 * qubit + 1)) ∧
    p.getLsbD (n + qubit) = (v.getLsbD (3 * qubit + 1) ^^ v.getLsbD (3 * qubit + 2))

theorem IsProduct.kernel_iff {v : BitVec (3 * n)} (product : IsProduct v p) (paulis : Rows) :
    Kernel (matrix (3 * n) (problemRows n paulis)) v ↔ Commutes (matrix (2 * n) paulis) p := by
  have single (place : Nat) : meets (columnsOfPlace n place) v.getLsbD = p.getLsbD (swapPlace n place) := by
    simp only [columnsOfPlace, swapPlace, Bool.cond_eq_ite, Nat.blt_eq]
    split
    · simpa using (product place ‹_›).2.symm
    split
    · simpa using (product (place - n) (by omega)).1.symm
    · exact (BitVec.getLsbD_of_ge _ _ (by omega)).symm
  have row (pauli : Row) :
      meets (pauli.flatMap (columnsOfPlace n)) v.getLsbD = meets (pauli.map (swapPlace n)) p.getLsbD := by
    induction pauli <;> simp_all
  simp only [← kernel_swap, kernel_matrix, problemRows, swap, List.forall_mem_map, meets_tidy, row]

def touches (p : BitVec (2 * n)) (qubit : Nat) : Nat := (p.getLsbD qubit || p.getLsbD (n + qubit)).toNat

def columnsOn (v : BitVec (3 * n)) (qubit : Nat) : Nat :=
  (v.getLsbD (3 * qubit)).toNat + (v.getLsbD (3 * qubit + 1)).toNat + (v.getLsbD (3 * qubit + 2)).toNat

def total (count : Nat → Nat) : Nat → Nat
  | 0 => 0
  | qubit + 1 => total count qubit + count qubit

theorem total_le {f g : Nat → Nat} (le : ∀ qubit < n, f qubit ≤ g qubit) : total f n ≤ total g n := by
  induction n with
  | zero => exact Nat.le_refl _
  | succ n ih => exact Nat.add_le_add (ih fun qubit _ => le qubit (by omega)) (le n (by omega))

theorem ones_succ (m : Nat) (v : Nat → Bool) : ones (m + 1) v = ones m v + (v m).toNat := by
  cases last : v m <;> simp [ones, List.range_succ, last]

theorem qubitsTouched_eq (p : BitVec (2 * n)) : qubitsTouched p = total (touches p) n := by
  suffices ∀ m ≤ n, ones m (xPart p ||| zPart p).getLsbD = total (touches p) m from this n (Nat.le_refl n)
  intro m inside
  induction m with
  | zero => rfl
  | succ m ih =>
    rw [ones_succ, ih (by omega), total]
    simp only [touches, xPart, zPart, BitVec.getLsbD_or, BitVec.getLsbD_extractLsb', Nat.zero_add,
      show m < n from inside, decide_true, Bool.true_and]

theorem weight_eq (v : BitVec (3 * n)) : weight v = total (columnsOn v) n := by
  suffices ∀ m, ones (3 * m) v.getLsbD = total (columnsOn v) m from this n
  intro m
  induction m with
  | zero => rfl
  | succ m ih => rw [Nat.mul_succ, ones_succ, ones_succ, ones_succ, ih, total, columnsOn]; omega

theorem IsProduct.touches_le {v : BitVec (3 * n)} (product : IsProduct v p) {qubit : Nat} (inside : qubit < n) :
    touches p qubit ≤ columnsOn v qubit := by
  rw [touches, columnsOn, (product qubit inside).1, (product qubit inside).2]
  cases v.getLsbD (3 * qubit) <;> cases v.getLsbD (3 * qubit + 1) <;> cases v.getLsbD (3 * qubit + 2) <;> decide

theorem exists_product (v : BitVec (3 * n)) : ∃ p, IsProduct v p ∧ qubitsTouched p ≤ weight v := by
  obtain ⟨p, entry⟩ := exists_bitVec (2 * n) fun place =>
    if place < n then v.getLsbD (3 * place) ^^ v.getLsbD (3 * place + 1)
    else v.getLsbD (3 * (place - n) + 1) ^^ v.getLsbD (3 * (place - n) + 2)
  have product : IsProduct v p := fun qubit inside => by
    rw [entry, entry, if_pos inside, if_neg (by omega), Nat.add_sub_cancel_left, decide_eq_true (by omega),
      decide_eq_true (by omega)]
    exact ⟨rfl, rfl⟩
  exact ⟨p, product, qubitsTouched_eq p ▸ weight_eq v ▸ total_le fun _ => product.touches_le⟩

theorem exists_word (p : BitVec (2 * n)) : ∃ v, IsProduct v p ∧ weight v ≤ qubitsTouched p := by
  obtain ⟨v, entry⟩ := exists_bitVec (3 * n) fun column =>
    p.getLsbD (column / 3) == (column % 3 != 2) && p.getLsbD (n + column / 3) == (column % 3 != 0)
  have column {qubit : Nat} (inside : qubit < n) (letter : Nat) (small : letter < 3) : v.getLsbD (3 * qubit + letter) =
      (p.getLsbD qubit == (letter != 2) && p.getLsbD (n + qubit) == (letter != 0)) := by
    rw [entry, decide_eq_true (by omega), show (3 * qubit + letter) / 3 = qubit by omega,
      show (3 * qubit + letter) % 3 = letter by omega]
    rfl
  refine ⟨v, fun qubit inside => ?_, qubitsTouched_eq p ▸ weight_eq v ▸ total_le fun qubit inside => ?_⟩
  all_goals
    have x : v.getLsbD (3 * qubit) = _ := column inside 0 (by decide)
    simp only [touches, columnsOn, x, column inside 1 (by decide), column inside 2 (by decide)]
    cases p.getLsbD qubit <;> cases p.getLsbD (n + qubit) <;> decide

/-- The problem with three columns a qubit has the distance of the Paulis. -/
theorem distance_of_problem {d : Distance} {S L : Rows}
    (holds : d.Holds (Logical (n := 3 * n) (problemRows n S) (problemRows n L)) weight) :
    d.Holds (fun p => Commutes (matrix (2 * n) S) p ∧ ¬ Commutes (matrix (2 * n) L) p) qubitsTouched := by
  refine holds.transfer (fun v logical => ?_) fun p logical => ?_
  · obtain ⟨p, product, light⟩ := exists_product v
    exact ⟨p, by rwa [← product.kernel_iff, ← product.kernel_iff], light⟩
  · obtain ⟨v, product, light⟩ := exists_word p
    exact ⟨v, by rwa [Logical, product.kernel_iff, product.kernel_iff], light⟩

end Certify.Paulis
