// The topics run as one test file, so that their fixture is compiled once.
import './modern/spans.js';
import './modern/unions.js';
import './modern/values.js';
import './modern/text.js';
import './modern/owners.js';
import './modern/futures.js';
import './modern/streams.js';
import './modern/ranges.js';
import './modern/recipe-classes.js';
import './modern/types.js';
