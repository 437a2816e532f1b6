import Certify.Checker
import Certify.Statement

/-!
`checker CLAIM_FILE HINTS_FILE [OUTPUT]` runs `check` on all cores, or on LEAN_NUM_THREADS of them. It ends with
`accepted: CLAIM` and status 0, with `rejected: FAULT` and status 1, or with status 2 if a file cannot be read or written.
An accepted claim goes to OUTPUT with its matrices.
-/
open Certify Spec

/-! The numbers and the order of the fields are those of `claim.py`. -/

instance : Input Distance where
  read := do
    match ← readFourBytes with
    | 0 => return .between (lower := ← input) (upper := ← input)
    | 1 => return .undefined
    | _ => throw "a distance is of no known form"

instance : Input Claim where
  read := do
    match ← readFourBytes with
    | 0 => return .css (← input) (← input) (← input) (← input) (← input) (← input) (← input) (← input)
    | 1 => return .stabilizer (← input) (← input) (← input) (← input) (← input) (← input)
    | 2 => return .subsystem (← input) (← input) (← input) (← input) (← input) (← input) (← input)
    | 3 => return .classical (← input) (← input) (← input) (← input) (← input)
    | 4 => return .circuit (← input) (← input) (← input) (← input)
    | _ => throw "the claim is of no known kind"

instance : Input Count := ⟨return { weight := ← input, number := ← input, exact := ← input }⟩

instance : Input Further where
  read := do
    match ← readFourBytes with
    | 0 => return .class (← input) (← input)
    | 1 => return .flipping (← input) (← input)
    | 2 => return .width (← input)
    | 3 => return .count (← input)
    | _ => throw "a further claim is of no known form"

def readFile {α : Type} (reader : Reader α) (path : String) : IO α := do
  let bytes ← IO.FS.readBinFile path
  match (reader bytes).run 0 with
  | .ok value stop => if stop == bytes.size then return value else throw (.userError s!"{path}: bytes are left over")
  | .error reason _ => throw (.userError s!"{path}: {reason}")

/-- A job that runs on some core, and gives its fault if it fails. -/
abbrev Started := Task (Option String)

def start (claim : Claim) (further : List Further) (hints : Hints) : List Started :=
  (jobs claim further hints).map fun job => Task.spawn fun _ => if job.run () then none else some job.fault

def allPass (tasks : List Started) : Bool := tasks.all fun task => task.get.isNone

/-- What `main` asks before it accepts is `check`, of which `check_sound` speaks. -/
theorem allPass_start (claim : Claim) (further : List Further) (hints : Hints) :
    allPass (start claim further hints) = check claim further hints := by
  rw [allPass, start, check, List.all_map]
  exact List.all_congr rfl fun job => by cases passed : job.run () <;> simp [Task.spawn, passed]

/-- Prints a line, and ends the process without waiting for the jobs that still run. -/
def finish (line : String) (status : UInt8) : IO Unit := do
  IO.println line
  (← IO.getStdout).flush
  IO.Process.forceExit status

/-- Shows progress, and rejects as soon as any job fails. -/
def watch (tasks : List Started) : IO Unit := do
  let failure ← IO.Promise.new (α := String)
  for task in tasks do
    BaseIO.chainTask task (sync := true) fun fault => fault.forM failure.resolve
  let total := tasks.length
  for (task, done) in tasks.zipIdx 1 do
    if let some fault ← IO.waitAny [task, failure.result?] then finish s!"rejected: {fault}" 1
    if done % (total / 1000 + 1) == 0 then
      IO.println s!"progress {done} {total}"
      (← IO.getStdout).flush

def main (arguments : List String) : IO Unit := do
  try
    let claimFile :: hintsFile :: output := arguments
      | throw (.userError "usage: checker CLAIM_FILE HINTS_FILE [OUTPUT]")
    let (claim, further) ← readFile (Prod.mk <$> input <*> readLastList) claimFile
    let tasks := start claim further (← readFile input hintsFile)
    watch tasks
    if allPass tasks then
      for path in output do IO.FS.writeFile path (Statement.json claim further ++ "\n")
      finish s!"accepted: {Statement.sentence claim further}" 0
    else finish "rejected: a job failed" 1
  catch error => finish s!"unreadable: {error}" 2
