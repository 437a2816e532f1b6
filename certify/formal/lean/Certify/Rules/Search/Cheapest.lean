import Certify.Problem

/-!
The search need only find a cheapest logical. This file shows that there is one if any logical is light, and that it
holds at most half of a null word. A search that counts looks only for those that are not listed.
-/
namespace Certify.Search

theorem sum_le_of_subset (f : Nat → Nat) {some all : List Nat} (distinct : some.Nodup) (subset : some ⊆ all) :
    (some.map f).sum ≤ (all.map f).sum := by
  induction some generalizing all with
  | nil => exact Nat.zero_le _
  | cons first rest ih =>
    rw [List.nodup_cons] at distinct
    rw [List.cons_subset] at subset
    have smaller := ih (all := all.erase first) distinct.2 fun item member =>
      (List.mem_erase_of_ne fun (same : item = first) => distinct.1 (same ▸ member)).2 (subset.2 member)
    rw [((List.perm_cons_erase subset.1).map f).sum_nat]
    simpa using smaller

theorem countP_mod_two (row : Row) (v : Nat → Bool) : row.countP v % 2 = (meets row v).toNat := by
  induction row with
  | nil => rfl
  | cons column rest ih =>
    rw [List.countP_cons, meets_cons, Nat.add_mod, ih]
    cases v column <;> cases meets rest v <;> rfl

/-- The columns that `v` holds. -/
def support (width : Nat) (v : Nat → Bool) : List Nat := (List.range width).filter v

@[simp] theorem mem_support {width column : Nat} {v : Nat → Bool} :
    column ∈ support width v ↔ column < width ∧ v column = true := by simp [support]

theorem nodup_support (width : Nat) (v : Nat → Bool) : (support width v).Nodup := List.nodup_range.filter _

theorem length_support (width : Nat) (v : Nat → Bool) : (support width v).length = ones width v :=
  List.countP_eq_length_filter.symm

/-- The price of a column without its surcharge. -/
abbrev basePrice : Nat := 65536

structure Setting where
  problem : Problem
  /-- W, the greatest weight that is searched. -/
  limit : Nat
  surcharge : Nat → Nat
  /-- The logicals that are known already. A search for a lower bound has none. -/
  listed : List (List Nat) := []

namespace Setting
variable (s : Setting)

def price (column : Nat) : Nat := basePrice + s.surcharge column

def priceOf (columns : List Nat) : Nat := (columns.map s.price).sum

/-- The price of those of the columns that `v` holds. -/
def cost (columns : List Nat) (v : Nat → Bool) : Nat := s.priceOf (columns.filter v)

def total (v : Nat → Bool) : Nat := s.priceOf (support s.problem.width v)

structure Cheapest (v : Nat → Bool) : Prop where
  logical : s.problem.IsLogical v
  light : ones s.problem.width v ≤ s.limit
  least : ∀ other, s.problem.IsLogical other → s.total v ≤ s.total other
  unlisted : ∀ word ∈ s.listed, ¬ ∀ column ∈ word, v column = true

/-- A cap that every cheapest logical obeys. -/
def Obeyed (columns : List Nat) (budget : Nat) : Prop := ∀ v, s.Cheapest v → s.cost columns v ≤ budget

/-- No cheapest logical holds all of the word. -/
def Refuted (word : List Nat) : Prop := ∀ v, s.Cheapest v → ¬ ∀ column ∈ word, v column = true

/-- Surcharges only break ties in weight. -/
def SmallSurcharges : Prop := ∃ most, (∀ column, s.surcharge column ≤ most) ∧ s.limit * most < basePrice

structure IsNull (word : List Nat) : Prop where
  distinct : word.Nodup
  fits : ∀ column ∈ word, column < s.problem.width
  even : ∀ row ∈ s.problem.checks ++ s.problem.observables, meets row (fun column => column ∈ word) = false

variable {s}

@[simp] theorem priceOf_nil : s.priceOf [] = 0 := rfl

@[simp] theorem priceOf_cons (column : Nat) (rest : List Nat) :
    s.priceOf (column :: rest) = s.price column + s.priceOf rest := rfl

theorem priceOf_append (first second : List Nat) :
    s.priceOf (first ++ second) = s.priceOf first + s.priceOf second := by simp [priceOf]

theorem price_pos (column : Nat) : 0 < s.price column := Nat.add_pos_left (by decide) _

theorem priceOf_pos {columns : List Nat} {column : Nat} (member : column ∈ columns) : 0 < s.priceOf columns := by
  cases columns with
  | nil => contradiction
  | cons first _ => exact Nat.add_pos_left (price_pos first) _

theorem cost_add_cost_not (columns : List Nat) (v : Nat → Bool) :
    s.cost columns v + s.cost columns (!v ·) = s.priceOf columns := by
  rw [cost, cost, ← priceOf_append]
  exact ((List.filter_append_perm v columns).map s.price).sum_nat

theorem priceOf_bounds {most : Nat} (small : ∀ column, s.surcharge column ≤ most) (columns : List Nat) :
    basePrice * columns.length ≤ s.priceOf columns ∧
      s.priceOf columns ≤ basePrice * columns.length + columns.length * most := by
  induction columns with
  | nil => simp
  | cons column rest ih =>
    have := small column
    simp only [priceOf_cons, price, List.length_cons, Nat.add_mul, Nat.mul_add]
    omega

theorem exists_cheapest (small : s.SmallSurcharges) (noList : s.listed = []) {v : Nat → Bool}
    (logical : s.problem.IsLogical v) (light : ones s.problem.width v ≤ s.limit) : ∃ cheapest, s.Cheapest cheapest := by
  obtain ⟨most, small, ties⟩ := small
  induction price : s.total v using Nat.strongRecOn generalizing v with | _ _ ih
  by_cases cheaper : ∃ other, s.problem.IsLogical other ∧ s.total other < s.total v
  · obtain ⟨other, otherLogical, cheaper⟩ := cheaper
    refine ih _ (price ▸ cheaper) otherLogical ?_ rfl
    have below := (priceOf_bounds small (support s.problem.width other)).1
    have above := (priceOf_bounds small (support s.problem.width v)).2
    have := Nat.mul_le_mul_right most light
    simp only [length_support, total, basePrice] at below above cheaper ties
    omega
  · exact ⟨v, logical, light, fun other logical => Nat.le_of_not_lt fun less => cheaper ⟨other, logical, less⟩,
      by simp [noList]⟩

theorem IsNull.add {word : List Nat} {v : Nat → Bool} (null : s.IsNull word) (logical : s.problem.IsLogical v) :
    s.problem.IsLogical fun column => v column ^^ column ∈ word where
  fits column holds := by
    by_cases member : column ∈ word
    · exact null.fits column member
    · exact logical.fits column (by simpa [member] using holds)
  passes row member := by rw [meets_xor, logical.passes row member, null.even row (by simp [member])]; rfl
  flips := by
    obtain ⟨row, member, odd⟩ := logical.flips
    exact ⟨row, member, by rw [meets_xor, odd, null.even row (by simp [member])]; rfl⟩

/-- If a logical held more than half of a null word, adding that word would make it cheaper. -/
theorem IsNull.obeyed {word : List Nat} (null : s.IsNull word) : s.Obeyed word (s.priceOf word / 2) := by
  intro v cheapest
  let sum := fun column => v column ^^ column ∈ word
  have exchanged : s.priceOf (support s.problem.width sum ++ word.filter v) ≤
      s.priceOf (support s.problem.width v ++ word.filter (!v ·)) := by
    refine sum_le_of_subset _ (List.nodup_append.2 ⟨nodup_support _ _, null.distinct.filter _, ?_⟩) fun column => ?_
    · rintro column inSum _ inWord rfl
      simp_all [sum]
    · have := null.fits column
      cases holds : v column <;> simp [sum, holds] <;> grind
  have least := cheapest.least sum (null.add cheapest.logical)
  have halves := cost_add_cost_not (s := s) word v
  simp only [priceOf_append, total, cost] at exchanged least halves ⊢
  omega

theorem IsNull.refuted {word : List Nat} (null : s.IsNull word) (nonempty : word ≠ []) : s.Refuted word := by
  intro v cheapest holds
  have half := null.obeyed v cheapest
  have := priceOf_pos (s := s) (List.head_mem nonempty)
  rw [cost, List.filter_eq_self.2 holds] at half
  omega

theorem Refuted.obeyed {word : List Nat} (refuted : s.Refuted word) : s.Obeyed word (s.priceOf word - 1) := by
  intro v cheapest
  obtain ⟨column, member, lacks⟩ : ∃ column ∈ word, v column = false := by simpa using refuted v cheapest
  have : 0 < s.cost word (!v ·) := priceOf_pos (column := column) (by simp [member, lacks])
  have := cost_add_cost_not (s := s) word v
  omega

end Setting
end Certify.Search
