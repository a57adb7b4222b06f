//! The frame of a Sollya script.

/// `body`, in a script that succeeds only if that many of its calls of `confirm` do.
///
/// Sollya skips a statement that goes wrong, and exits with 0 if it reaches `quit`. So successes
/// are counted, and without all of them the script runs off its end, which gives status 3.
pub(super) fn framed(body: &str, claims: u64) -> String {
    format!(
        r#"dieonerrormode = on!;
roundingwarnings = off!;
rationalmode = on!;
prec = 320!;

confirmed = 0;
procedure confirm(what, holds) {{
  if holds then confirmed = confirmed + 1 else print("not confirmed:", what);
}};

{body}
// Only `quit` gives exit status 0.
if confirmed == {claims} then quit;
"#
    )
}
