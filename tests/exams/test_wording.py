import re
import tomllib

from examgen import resources


def blanks_by_key(language):
    found = {}
    for path in (resources.TEMPLATES / "wording" / language).glob("*.toml"):
        for table, texts in tomllib.loads(path.read_text("utf-8")).items():
            for key, text in texts.items():
                assert (table, key) not in found, f"{path} repeats {table}.{key}"
                found[table, key] = set(re.findall(r"\{(\w+)\}", str(text)))
    return found


def test_both_languages_have_the_same_keys_and_blanks():
    assert blanks_by_key("tr") == blanks_by_key("en") != {}
